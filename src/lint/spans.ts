import type { Span } from '#text';

export function encloses(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

export function spanKey({ start, end }: Span): string {
  return `${start}-${end}`;
}
