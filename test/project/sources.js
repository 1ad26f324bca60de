// The files of src/ and dialects/, with what each imports.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';

const SHORT_PATHS = JSON.parse(readFileSync('package.json', 'utf8')).imports;

/** A path from the root for a file of the project, and the name of anything else. */
function resolveImport(specifier, importer) {
  for (const [pattern, path] of Object.entries(SHORT_PATHS)) {
    const match = new RegExp(`^${pattern.replace('*', '(.+)')}$`).exec(specifier);
    if (match) return posix.normalize(path.replace('*', match[1]));
  }
  if (!specifier.startsWith('.')) return specifier;
  return posix.join(posix.dirname(importer), specifier).replace(/\.js$/, '.ts');
}

function everyNode(root) {
  const nodes = [];
  const visit = (node) => {
    nodes.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return nodes;
}

/** `names` are the values that it takes. `*` stands for all of them. */
function importOf(node) {
  if (ts.isImportTypeNode(node)) return { specifier: node.argument.literal.text, names: [] };
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
    return { specifier: node.arguments[0].text, names: ['*'] };
  }
  if (!node.moduleSpecifier) return undefined;
  const clause = node.importClause ?? node;
  const listed = (clause.namedBindings ?? clause.exportClause)?.elements;
  const values = listed
    ?.filter((it) => !it.isTypeOnly)
    .map((it) => (it.propertyName ?? it.name).text);
  return {
    specifier: node.moduleSpecifier.text,
    names: clause.isTypeOnly ? [] : (values ?? ['*']),
  };
}

export function sourceFile(path, text) {
  const nodes = everyNode(ts.createSourceFile(path, text, ts.ScriptTarget.Latest));
  const imports = nodes
    .map(importOf)
    .filter((it) => it?.specifier !== undefined)
    .map(({ specifier, names }) => ({ path: resolveImport(specifier, path), names }));
  return { path, nodes, imports };
}

export const FILES = ['src', 'dialects'].flatMap((root) =>
  readdirSync(root, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${root}/${name.replaceAll('\\', '/')}`)
    .map((path) => sourceFile(path, readFileSync(path, 'utf8'))),
);
