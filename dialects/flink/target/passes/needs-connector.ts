import type { Pass } from '#target';

export const needsConnector: Pass = {
  name: 'needs-connector',
  summary: 'Only adds a note to CREATE TABLE, that Flink stores no rows itself.',
  phase: 'review',
  apply({ kind, span }, context) {
    if (kind !== 'createTable') return;
    context.note(
      span,
      'needs-connector',
      'Flink stores no rows itself, so this table needs a catalog that does, or a connector.',
      "Add WITH ('connector' = ...), and a WATERMARK if a stream is to read it.",
    );
  },
};
