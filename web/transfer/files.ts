/** Browsers give no word of when a download has read its blob. */
const KEEP_DOWNLOAD_MS = 60_000;

export function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
}

/** Opens the file picker. `use` is not called if it is dismissed. */
export function chooseFiles(options: { multiple: boolean }, use: (files: File[]) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file", ...options });
  input.addEventListener("change", () => input.files?.length && use([...input.files]));
  input.click();
}

/** A name for the collection of a file's documents, within the rules for such names. */
export function collectionNameFor(fileName: string): string {
  const stem = fileName.replace(/(?:\.\w+)?(?:\.gz)?$/i, "");
  const plain = stem
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\w-]+/g, "_")
    .replace(/^[_-]+|_+$/g, "");
  return /^[a-z]/i.test(plain) ? plain : `data${plain && "_"}${plain}`;
}

export function isDump(files: readonly File[]): boolean {
  return files.some(({ name }) => /\.zip$|\.structure\.json$|^dump\.json$/i.test(name));
}
