// Starts `tcb lsp`. All the features are the server's.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  const settings = vscode.workspace.getConfiguration("tcb");
  const command = settings.get("path");
  const server = { command, args: ["lsp", ...settings.get("arguments")] };
  const documentSelector = ["elm", "tcb"].map((language) => ({ scheme: "file", language }));
  client = new LanguageClient("tcb", "tcb", server, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Could not run "${command} lsp". Run pip install ".[lsp]" in a clone of tcb, ` +
        "or set tcb.path.",
    );
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.dispose();
  }
}

async function restart() {
  await stop();
  await start();
}

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.commands.registerCommand("tcb.restart", restart),
    vscode.workspace.onDidChangeConfiguration(
      (change) =>
        ["tcb.path", "tcb.arguments"].some((name) => change.affectsConfiguration(name)) && restart(),
    ),
  );
  return start();
};

exports.deactivate = stop;
