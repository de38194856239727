// What the page holds, as play/question.rs reads it, and how it comes from a link or a file.

/** @typedef {Record<keyof typeof BLANK, string>} Question */

export const BLANK = { name: "", text: "", input: "", notation: "", empty: "", bar: "", lookahead: "", start: "" };
export const MOST_BYTES = 1 << 20;
export const TOO_LARGE = "This is too large for the workbench, which takes 1 MiB. The command takes more.";

/** The name of each field in a link. */
const IN_LINK = { text: "grammar", input: "input", lookahead: "k", notation: "notation", empty: "empty", bar: "bar", start: "start" };

/**
 * Takes the fields that are strings, and nothing else.
 * @param {Record<string, unknown>} fields
 */
export function questionOf(fields) {
  const all = Object.keys(BLANK).map((key) => [key, typeof fields[key] === "string" ? fields[key].replace(/\r\n?/g, "\n") : ""]);
  return /** @type {Question} */ (Object.fromEntries(all));
}

/** @type {(one: Question, other: Question) => boolean} */
export const haveSameGrammar = (one, other) =>
  /** @type {const} */ (["text", "notation", "empty", "bar", "lookahead", "start"]).every((key) => one[key] === other[key]);

/**
 * @param {Question} question
 * @param {string} view
 */
export function toFragment(question, view) {
  const fields = Object.entries(IN_LINK).map(([key, name]) => [name, question[/** @type {keyof Question} */ (key)]]);
  return `#${new URLSearchParams([...fields.filter(([name, value]) => value || name === "grammar"), ["view", view]])}`;
}

/** @param {string} fragment */
export function fromFragment(fragment) {
  const found = new URLSearchParams(fragment.slice(1));
  const fields = Object.entries(IN_LINK).map(([key, name]) => [key, found.get(name)]);
  return found.has("grammar") ? { question: questionOf(Object.fromEntries(fields)), view: found.get("view") } : null;
}

/** @param {File} file */
export async function fromFile(file) {
  if (file.size > MOST_BYTES) throw new Error(TOO_LARGE);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()] ?? "utf-8";
  let text;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is not text in UTF-8 or UTF-16.`);
  }
  const [, name = file.name, extension = ""] = file.name.match(/^(.+)\.([^.]*)$/) ?? [];
  if (/^(pest|lalrpop)$/i.test(extension)) throw new Error(`The workbench cannot read a .${extension} file. \`foresee check ${file.name}\` says what to do.`);
  const notation = ["foresee", "rs", "g4", "abnf", "pda"].find((it) => it === extension.toLowerCase());
  return questionOf({ name, text, notation });
}
