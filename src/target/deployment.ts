// What a script needs to know of a target to run the statements of many files in one session.

export interface DeploymentRules {
  readonly transaction?: TransactionRules;
  /** The statement that undoes every USE. Without it, a USE of the initial schema does. */
  readonly resetSchema?: string;
  /** In lower case. These are always there, and are never created. */
  readonly builtInSchemas?: readonly string[];
  /** The words before a catalog's name that make it unless it exists, if it can have this name. */
  readonly createCatalog?: (name: string) => string | undefined;
  /** Whether a name with a catalog fails unless that is the database of the session. */
  readonly hasOneCatalog?: boolean;
  /** Whether a table cannot be dropped while a view reads it. */
  readonly viewsHoldTables?: boolean;
  /** The SET that puts the session in a zone, given as Java names it, and the key that it sets. */
  readonly setZone?: { readonly key: string; readonly sql: (zone: string) => string };
  /** The statement that undoes a SET which the target keeps. */
  readonly resetSetting?: (key: string) => string;
}

export interface TransactionRules {
  /** COMMIT ends it. */
  readonly begin: string;
  /** Whether it can undo any statement, only changes to rows, or those and temporary tables. */
  readonly holds: 'all' | 'rows' | 'rowsAndTemporary';
  /** Whether TRUNCATE counts as a change to rows. */
  readonly holdsTruncate?: boolean;
}
