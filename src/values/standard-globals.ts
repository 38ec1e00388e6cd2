/**
 * The web's classes that the engine needs. A test runner's jsdom hides or replaces them although Node has them,
 * so the package build has the engine take them from here (see scripts/bundle.js). No global is changed.
 */
type Globals = typeof globalThis;

function globalOrNodes<Name extends keyof Globals>(
  name: Name,
  module: string,
  isUsable = true,
): Globals[Name] {
  const { process, [name]: found } = globalThis as Partial<Globals>;
  const inNode = (found && isUsable ? undefined : process?.getBuiltinModule?.(module)) as Globals | undefined;
  return (inNode?.[name] ?? found) as Globals[Name];
}

const canStream = "stream" in (globalThis.Blob?.prototype ?? {});

export const Blob = globalOrNodes("Blob", "buffer", canStream);
export const File = globalOrNodes("File", "buffer", canStream);
export const TextEncoder = globalOrNodes("TextEncoder", "util");
export const TextDecoder = globalOrNodes("TextDecoder", "util");
export const CompressionStream = globalOrNodes("CompressionStream", "stream/web");
export const DecompressionStream = globalOrNodes("DecompressionStream", "stream/web");
