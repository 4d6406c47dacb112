// JavaScript Promise Integration, which TypeScript's own library does not declare.

declare namespace WebAssembly {
  const Suspending: new (action: (milliseconds: number) => Promise<unknown>) => object;
  function promising(action: () => void): () => Promise<void>;
}
