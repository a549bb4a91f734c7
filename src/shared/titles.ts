// Makes words for people from the keys and values of a schema.
const ACRONYM = /^(api|cpu|css|dns|gpu|html|https?|id|ip|json|pdf|ssh|ssl|tls|ui|uri|url)$/;

/** "updateUrl" and "update_url" give "Update URL". */
export function titleFromKey(key: string): string {
  const words = key
    .split(/[\s_-]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u)
    .filter(Boolean)
    .map((word) => (/^\p{Lu}{2}/u.test(word) ? word : word.toLowerCase()))
    .map((word) => (ACRONYM.test(word) ? word.toUpperCase() : word));
  return words.join(' ').replace(/^./u, (first) => first.toUpperCase()) || key;
}

/** "highContrast" gives "High contrast". Codes such as "en-US" and "utf-8" are left as they are. */
export function titleFromValue(value: unknown): string {
  const text = String(value);
  return /^[a-z]+([A-Z][a-z]+|[ _-][a-z]+)*$/.test(text) ? titleFromKey(text) : text;
}

/** "editor.toggleBold" gives "Editor: Toggle bold". */
export function titleFromCommand(id: string): string {
  return id.split(/[.:]/).map(titleFromKey).join(': ');
}
