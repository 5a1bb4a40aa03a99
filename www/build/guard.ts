/** What runs before the main script, in syntax that far older browsers can read. */

const TOO_OLD = "Bregman Lab needs a newer browser: Safari 16.4, Chrome 111, Firefox 121 or later.";

/** The last of the needed features to reach Firefox, Chrome and Safari, in that order. */
const IS_NEW_ENOUGH =
  'CSS.supports("selector(:has(a))")&&CSS.supports("color:color-mix(in srgb,red,red)")&&self.DecompressionStream';

/** It does nothing on a server, or a second time, as when a page has two pasted snippets. */
export const GUARD = `if(typeof customElements=="undefined"||customElements.get("bregman-lab"))return;
if(!(${IS_NEW_ENOUGH}))return customElements.define("bregman-lab",class extends HTMLElement{connectedCallback(){
this.dataset.state="error";this.shadowRoot||this.attachShadow({mode:"open"}).append("${TOO_OLD}")}});`;
