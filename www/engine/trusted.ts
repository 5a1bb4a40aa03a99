/** Under Trusted Types, a script's or a worker's address must come from a policy. */

type Policy = { createScriptURL(url: string): string };

declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy };

let policy: Policy = { createScriptURL: (url) => url };
try {
  policy = trustedTypes.createPolicy("bregman-lab", policy);
} catch {
  // The browser has no Trusted Types, or the page does not allow this name, which shows when a script is refused.
}

/** Only for the lab's own assets and workers, never for an address that a user gave. */
export function trusted(url: string): string {
  return policy.createScriptURL(url);
}
