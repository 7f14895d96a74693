// The Language Server Protocol, over the plain functions beside this file.

import { isAbsolute, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  CompletionItemKind,
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  DidChangeWatchedFilesNotification,
  type DocumentSymbol,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  SymbolKind,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  TextDocuments,
  type TextEdit,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { messageOf } from '../contracts/logger.js';
import { UserError } from '../contracts/user-error.js';
import { complete } from './completion.js';
import { format } from './format.js';
import { hover } from './hover.js';
import { definition, type Location, references, renamable, rename } from './navigation.js';
import { folds, type Heading, outline } from './outline.js';
import { Projects } from './projects.js';
import type { Workspace } from './workspace.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['[', ' ', '.', '@'] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  documentFormattingProvider: true,
};

const ITEM_KINDS = {
  tag: CompletionItemKind.Keyword,
  attribute: CompletionItemKind.Property,
  target: CompletionItemKind.Reference,
  variable: CompletionItemKind.Variable,
  value: CompletionItemKind.EnumMember,
  file: CompletionItemKind.File,
};

const SYMBOL_KINDS = { section: SymbolKind.Namespace, location: SymbolKind.Key, prompt: SymbolKind.Event };

const symbolOf = ({ kind, children, ...heading }: Heading): DocumentSymbol => ({
  ...heading,
  detail: kind,
  kind: SYMBOL_KINDS[kind],
  children: children.map(symbolOf),
});

/** A document that was never saved counts as a script in the working folder's flows. */
const fileOf = (uri: string): string =>
  uri.startsWith('file:')
    ? fileURLToPath(uri)
    : join(process.cwd(), 'flows', `${uri.replace(/\W+/g, '-')}.ws`);

export function serveLanguage(connection: Connection): void {
  const documents = new TextDocuments(TextDocument);
  const homes = [process.cwd()];
  const projects = new Projects(homes, (message) => connection.window.showErrorMessage(message));
  let watches = false;

  // Editors spell one path's URI in several ways, and know an open document only by their own.
  const uriOf = (file: string): string =>
    documents.keys().find((uri) => fileOf(uri) === file) ?? pathToFileURL(file).href;
  const located = (locations: readonly Location[]) =>
    locations.filter(({ file }) => isAbsolute(file)).map(({ file, range }) => ({ uri: uriOf(file), range }));

  // Work is done in turn, so that a request shares the compilation that the last change set off.
  let queue: Promise<unknown> = Promise.resolve();
  function about<T>(
    { uri }: TextDocumentIdentifier,
    work: (workspace: Workspace, file: string) => T | Promise<T>,
  ): Promise<T> {
    const file = fileOf(uri);
    const texts = documents.all().map((open) => [fileOf(open.uri), open.getText()] as const);
    const result = queue.then(async () => work((await projects.of(file)).with(texts), file));
    queue = result.catch(() => {});
    return result.catch((error) => {
      throw error instanceof UserError
        ? new ResponseError(LSPErrorCodes.RequestFailed, error.message)
        : error;
    });
  }

  /** For each file, the diagnostics that the editor has, as JSON. */
  let published = new Map<string, string>();
  async function publish(): Promise<void> {
    // The checks hold the thread, so an answer that is ready gets time to leave first.
    await queue;
    await sleep(2);
    const found = new Map(documents.keys().map((uri) => [uri, new Map<string, Diagnostic>()]));
    for (const document of documents.all()) {
      await about(document, async (workspace, script) => {
        for (const fault of await workspace.diagnostics(script)) {
          const { id: code, message, file } = fault;
          const severity = fault.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
          const range = workspace.source(file).rangeOf(fault);
          const own = found.get(uriOf(file)) ?? new Map<string, Diagnostic>();
          own.set(JSON.stringify([range, message]), { range, severity, code, message, source: 'wordscript' });
          found.set(uriOf(file), own);
        }
      });
    }
    const before = published;
    published = new Map();
    for (const uri of new Set([...found.keys(), ...before.keys()])) {
      const diagnostics = [...(found.get(uri)?.values() ?? [])];
      const json = JSON.stringify([documents.get(uri)?.version, diagnostics]);
      if (found.has(uri)) published.set(uri, json);
      if (json !== before.get(uri)) connection.sendDiagnostics({ uri, diagnostics });
    }
  }

  let timer: NodeJS.Timeout | undefined;
  let publishing = Promise.resolve();
  /** Waits a moment, so that changes which arrive together are compiled once. */
  function changed(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      publishing = publishing.then(publish).catch((error) => connection.console.error(messageOf(error)));
    }, 5);
  }

  connection.onInitialize(({ capabilities, rootUri, workspaceFolders }) => {
    const folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    homes.unshift(...folders.filter((uri) => uri.startsWith('file:')).map(fileOf));
    watches = Boolean(capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'wordscript' } };
  });
  connection.onInitialized(() => {
    const watchers = [{ globPattern: '**/*.{ws,csv,tsv,json,yaml,yml,po,wav,mp3}' }];
    if (watches) connection.client.register(DidChangeWatchedFilesNotification.type, { watchers });
  });
  connection.onDidChangeWatchedFiles(changed);
  documents.onDidChangeContent(changed);
  documents.onDidSave(changed);
  documents.onDidClose(changed);

  connection.onCompletion(({ textDocument, position }) =>
    about(textDocument, async (workspace, file) => {
      const { range, suggestions } = await complete(workspace, file, position);
      return suggestions.map(({ label, kind, detail, description, text = label }) => ({
        label,
        kind: ITEM_KINDS[kind],
        detail,
        documentation: description,
        textEdit: { range, newText: text },
      }));
    }),
  );
  connection.onHover(({ textDocument, position }) =>
    about(textDocument, async (workspace, file) => {
      const found = await hover(workspace, file, position);
      if (!found) return null;
      const text = found.text.map((paragraph) => paragraph.replace(/[\\`*_<[]/g, '\\$&'));
      const value = [`\`\`\`wordscript\n${found.code}\n\`\`\``, ...text].join('\n\n');
      return { range: found.range, contents: { kind: 'markdown' as const, value } };
    }),
  );
  connection.onDefinition(({ textDocument, position }) =>
    about(textDocument, (workspace, file) => definition(workspace, file, position)).then(located),
  );
  connection.onReferences(({ textDocument, position, context }) =>
    about(textDocument, (workspace, file) =>
      references(workspace, file, position, context?.includeDeclaration),
    ).then(located),
  );
  connection.onPrepareRename(({ textDocument, position }) =>
    about(textDocument, (workspace, file) => renamable(workspace, file, position)),
  );
  connection.onRenameRequest(async ({ textDocument, position, newName }) => {
    const changes: Record<string, TextEdit[]> = {};
    const places = await about(textDocument, (workspace, file) => rename(workspace, file, position, newName));
    for (const { uri, range } of located(places))
      changes[uri] = [...(changes[uri] ?? []), { range, newText: newName }];
    return { changes };
  });
  connection.onDocumentSymbol(async ({ textDocument }) => (await about(textDocument, outline)).map(symbolOf));
  connection.onFoldingRanges(({ textDocument }) =>
    about(textDocument, (workspace, file) => folds(workspace, file)),
  );
  connection.onDocumentFormatting(({ textDocument }) =>
    about(textDocument, async (workspace, file) => {
      const source = workspace.source(file);
      const formatted = await format(workspace, file);
      if ('refusal' in formatted || formatted.text === source.typed) return [];
      const start = { line: 0, character: 0 };
      return [{ range: { start, end: source.positionAt(source.text.length) }, newText: formatted.text }];
    }),
  );

  documents.listen(connection);
  connection.listen();
}
