// Starts "lmic lsp" for .lmi files.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

exports.activate = async () => {
  const command = vscode.workspace.getConfiguration("lmi").get("command", "lmic");
  client = new LanguageClient("lmi", "lmic", { command, args: ["lsp"] }, { documentSelector: [{ language: "lmi" }] });
  try {
    await client.start();
  } catch {
    client = undefined;
    vscode.window.showErrorMessage(`Cannot start "${command} lsp". Install lmic, or give its path in the setting lmi.command.`);
  }
};

exports.deactivate = () => client?.stop();
