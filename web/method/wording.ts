/** `maxInterval` or `max-interval` as "Max interval". */
export function labelOf(parameter: string): string {
  const words = parameter.replace(/-|(?=[A-Z])/g, ' ').toLowerCase();
  return sentenceOf(words);
}

export function sentenceOf(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The server names a threshold by its command-line option. Here it has the label of its field. */
export function withLabels(message: string): string {
  return message.replace(/--([a-z]+(?:-[a-z]+)*)/g, (_, option: string) => `“${labelOf(option)}”`);
}
