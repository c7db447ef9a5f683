// Run by bin/check-relay, in a folder that has the npm packages.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import * as mcp from "@modelcontextprotocol/sdk/types.js";

const PATIENT = { timeout: 300_000 };

/** A client of a reference server: behind a relay with these options, or direct if there are none. */
async function connect(t, server, { relay, args = [], env = {} }) {
  const direct = [
    process.execPath,
    `node_modules/@modelcontextprotocol/server-${server}/dist/index.js`,
    ...args,
  ];
  const line = relay
    ? [process.env.GUARDRAILS, "relay", "--timeout", "300", ...relay, "--", ...direct]
    : direct;
  const java = process.env.JAVA_HOME ? { JAVA_HOME: process.env.JAVA_HOME } : {};
  const transport = new StdioClientTransport({
    command: line[0],
    args: line.slice(1),
    env: { ...java, ...env },
    stderr: "pipe",
  });
  const capabilities = server === "everything" ? { sampling: {}, elicitation: {}, roots: {} } : {};
  const client = new Client({ name: "check-relay", version: "1" }, { capabilities });
  if (server === "everything") {
    client.setRequestHandler(mcp.CreateMessageRequestSchema, () => ({
      model: "scripted",
      role: "assistant",
      content: { type: "text", text: "a scripted answer" },
    }));
    client.setRequestHandler(mcp.ElicitRequestSchema, () => ({ action: "decline" }));
    client.setRequestHandler(mcp.ListRootsRequestSchema, () => ({
      roots: [{ uri: "file:///the/root" }],
    }));
  }
  client.stderr = "";
  transport.stderr.on("data", (data) => (client.stderr += data));
  client.call = (name, args, options) =>
    client.callTool({ name, arguments: args }, undefined, { ...PATIENT, ...options });
  t.after(() => client.close());
  await client.connect(transport, PATIENT);
  return client;
}

const text = (result) => result.content.map((block) => block.text).join("\n");

function assertBlocked(result, pattern) {
  assert.equal(result.isError, true);
  assert.match(text(result), /The call did not run/);
  assert.match(text(result), pattern);
}

test("server-everything looks the same through the relay", async (t) => {
  const env = { MARK: "é" };
  const direct = await connect(t, "everything", { env });
  const relayed = await connect(t, "everything", { env, relay: [] });
  const same = (name, ask) =>
    t.test(name, async () => assert.deepEqual(await ask(relayed), await ask(direct)));

  await same("capabilities", (client) => client.getServerCapabilities());
  await same("sampling", (client) => client.call("trigger-sampling-request", { prompt: "Hi" }));
  await same("elicitation", (client) => client.call("trigger-elicitation-request", {}));
  await same("roots", (client) => client.call("get-roots-list", {}));
  await same("tools", (client) => client.listTools());
  await same("prompts", (client) => client.listPrompts());
  await same("resources", (client) => client.listResources());
  await same("images", (client) => client.call("get-tiny-image", {}));
  await same("links", (client) => client.call("get-resource-links", { count: 2 }));
  await same("annotations", (client) =>
    client.call("get-annotated-message", { messageType: "error" }),
  );
  await same("structured content", (client) =>
    client.call("get-structured-content", { location: "Chicago" }),
  );
  await same("a large message", (client) => client.call("echo", { message: "é".repeat(2e6) }));
  await same("concurrent calls", (client) =>
    Promise.all(Array.from({ length: 200 }, (_, a) => client.call("get-sum", { a, b: 0.5 }))),
  );
  await same("the environment", async (client) => {
    // The launcher is a shell script, and a shell sets these.
    const { PWD, OLDPWD, SHLVL, _, ...rest } = JSON.parse(text(await client.call("get-env", {})));
    return rest;
  });
  await same("standard error", (client) => client.stderr);

  await t.test("progress and cancellation", async () => {
    const abort = new AbortController();
    const long = relayed.call(
      "trigger-long-running-operation",
      { duration: 20, steps: 100 },
      { signal: abort.signal, onprogress: ({ progress }) => abort.abort(`step ${progress}`) },
    );
    await assert.rejects(long, /step 1/);
    assert.match(text(await relayed.call("echo", { message: "still here" })), /still here/);
  });

  await t.test("tasks", async () => {
    const last = async (args) => {
      const call = { name: "simulate-research-query", arguments: args };
      let message;
      for await (message of relayed.experimental.tasks.callToolStream(call, undefined, {
        ...PATIENT,
        task: {},
      }));
      return message;
    };
    assert.match(text((await last({ topic: "tides" })).result), /tides/);
    assert.match((await last({})).error.message, /Missing required fields: topic/);
  });
});

test("server-filesystem runs no bad call, and hides what is denied", async (t) => {
  mkdirSync("files");
  const path = resolve("files/plan.txt");
  writeFileSync(path, "Monday");
  writeFileSync("deny.yaml", "version: 1\npolicy: {deny: [move_file]}\n");
  const client = await connect(t, "filesystem", {
    args: ["files"],
    relay: ["--config", "deny.yaml"],
  });
  const edits = [{ oldText: "Monday", newText: "Friday" }];

  // The client has not listed the tools, so the relay asks for them.
  assertBlocked(await client.call("edit_file", { path, edits, dry_run: true }), /dryRun/);
  assertBlocked(await client.call("readTextFile", { path }), /read_text_file/);
  assertBlocked(await client.call("move_file", { source: path, destination: path + "2" }), /may not/);
  assert.equal(readFileSync(path, "utf8"), "Monday");

  const names = (await client.listTools()).tools.map((tool) => tool.name);
  assert.ok(names.includes("edit_file") && !names.includes("move_file"));
  assertBlocked(await client.call("write_file", { path }), /content/);

  await client.call("edit_file", { path, edits });
  assert.equal(text(await client.call("read_text_file", { path, head: null })), "Friday");
  await client.call("write_file", { path, content: "<BLANK>" });
  assert.equal(readFileSync(path, "utf8"), "");
});

test("server-memory gets repaired calls, within a budget for the session", async (t) => {
  writeFileSync(
    "budget.yaml",
    "version: 1\npolicy: {budgets: [{calls: 2}]}\naudit: {file: audit.jsonl}\n",
  );
  const client = await connect(t, "memory", {
    env: { MEMORY_FILE_PATH: resolve("memory.jsonl") },
    relay: ["--repair", "--config", "budget.yaml"],
  });
  const entities = [{ name: "Elm", entityType: "room", observations: ["8 seats"] }];

  await client.call("create_entities", { entities: JSON.stringify(entities) });
  assert.deepEqual((await client.call("read_graph", {})).structuredContent.entities, entities);
  assertBlocked(await client.call("read_graph", {}), /budget/i);

  await client.close();
  assert.ok(existsSync("memory.jsonl"));
  assert.equal(readFileSync("audit.jsonl", "utf8").trim().split("\n").length, 3);
});
