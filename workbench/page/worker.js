// Runs the workbench's crate as WebAssembly. wasm/lib.rs has the other side.

/** @typedef {{ memory: WebAssembly.Memory, resize_buffer: (length: number) => number, answer: () => number, buffer: () => number }} Exports */

/** @type {Exports | undefined} */
let wasm;

/** @param {MessageEvent<{ module: WebAssembly.Module, request: string }>} event */
onmessage = async ({ data: { module, request } }) => {
  try {
    wasm ??= /** @type {Exports} */ ((await WebAssembly.instantiate(module)).exports);
    const question = new TextEncoder().encode(request);
    // A call may grow the memory, which ends each view of it. An address may be above 2³¹.
    const address = wasm.resize_buffer(question.length) >>> 0;
    new Uint8Array(wasm.memory.buffer).set(question, address);
    const [length, start] = [wasm.answer(), wasm.buffer() >>> 0];
    postMessage(JSON.parse(new TextDecoder().decode(new Uint8Array(wasm.memory.buffer, start, length))));
  } catch {
    // The stack or the memory ran out. The page starts another worker.
    postMessage(null);
  }
};
