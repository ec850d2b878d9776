// Paths in a line table are those of the machine that compiled the program, so they are joined as text.

const isAbsolute = (path: string) => /^([/\\]|[a-z]:[/\\])/i.test(path);

/** `path` as seen from outside `folder`. */
export function pathIn(folder: string | undefined, path: string): string {
  if (isAbsolute(path) || !folder || folder === ".") return path;
  const rest = path.replace(/^(\.(\/+|$))+/, "");
  return rest === "" || /[/\\]$/.test(folder) ? folder + rest : `${folder}/${rest}`;
}

export const isAssemblyFile = (path: string): boolean => /\.(s|sx|asm)$/i.test(path);
