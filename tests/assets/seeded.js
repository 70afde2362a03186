export function seeded(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}
