export class WindowError extends Error {
  override readonly name = 'WindowError';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
