/** The flags that a message advises, each as the words to type. Quoted text is the user's. */
export function advisedFlags(message) {
  const advice =
    /(?<= |^)(--[a-z][a-z-]*)(?: ('[^']*'|\d[\d,/%]*(?<!,)|[:;|,](?= |$)|(?:edgelist|adjlist|space|tab|none|mutual|degrees)\b))?/gm;
  const own = message.replace(/'[^'\n]*'|"(?:\\.|[^"\\])*"/g, (text) =>
    text[0] === '"' ? '""' : text,
  );
  const all = [...own.matchAll(advice)].map(([, flag, value]) =>
    value ? [flag, value.replaceAll("'", '')] : [flag],
  );
  // As in "name two with --columns, such as --columns 2,3".
  return all.filter(([flag, value], at) => value || all[at + 1]?.[0] !== flag);
}
