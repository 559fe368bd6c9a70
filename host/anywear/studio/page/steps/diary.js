export function diary() {
  return { content: [] };
}
