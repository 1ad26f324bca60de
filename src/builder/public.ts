/** The public classes have a private brand that no object really has. The rest must be there. */
export function asPublic<Class>(object: Pick<Class, keyof Class>): Class {
  return object as Class;
}
