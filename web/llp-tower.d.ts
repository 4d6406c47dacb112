// The types of what `cargo page` generates from `src/platform/page.rs`.

export default function init(options: { module_or_path: ArrayBuffer }): Promise<import("./tasks.js").Exports>;
export function receiveFiles(names: string[], contents: Uint8Array[]): void;
export function receiveLink(link: string): void;
export function receiveNews(sentence: string): void;
export function receiveFailure(sentence: string): void;
