/** What a page that has no `assets` folder, such as a bundled app or a notebook, provides before the script runs. */

export type AssetHost = {
  /** Runs the asset's script, if there is such an asset. */
  load(name: string): Promise<unknown> | undefined;
  /** The text of an asset that holds code, or of `script`, as it was before a bundler rewrote it. */
  source?(name: string): Promise<{ default: string }> | undefined;
};

/** The asset `manifest`, which says what a single HTML file must carry. */
export type Manifest = {
  /** For each asset, the kinds of problem that can lead to it, or null for all. */
  assets: Record<string, string[] | null>;
  /** Each lesson's kind of problem. */
  lessons: Record<string, string>;
};

declare global {
  var bregmanLabHost: AssetHost | undefined;
  var bregmanLabAssets: Record<string, unknown> | undefined;
}
