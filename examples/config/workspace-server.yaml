# yaml-language-server: $schema=../../guardrails-core/src/main/resources/dev/toolguardrails/config/guardrails-config.schema.json
#
# An MCP server that guards a workspace. Anyone may read it; writing takes the scope "editor", and
# planning the scope "planner". Every tool is closed, and null is never a value.
version: 1

options:
  rejectNulls: true
  denyUnknownTools: true

tools:
  begin_session:
    closed: true
    required: [workspace_root]
    fields:
      workspace_root: {type: string, absolutePath: true}
    contract: {risk: read}

  read_file:
    closed: true
    required: [path]
    fields:
      path: &text {type: string}
    contract: {risk: read}

  read_prompt:
    closed: true
    required: [name]
    fields:
      name: *text
    contract: {risk: read}

  read_audit_log:
    closed: true
    contract: {risk: read}

  list_plans:
    closed: true
    fields:
      path: *text
    contract: {risk: read}

  replay_execution:
    closed: true
    required: [plan_hash]
    fields:
      plan_hash: &sha256 {type: string, hexDigest: 64}
      phase_id: *text
      tool: *text
      seq_start: {type: integer}
      seq_end: {type: integer}
    contract: {risk: read}

  verify_workspace_integrity:
    closed: true
    contract: {risk: read}

  generate_attestation_bundle:
    closed: true
    fields:
      workspace_root_label: *text
      plan_hash_filter: *text
      time_window: {type: object}
    contract: {risk: read}

  verify_attestation_bundle:
    closed: true
    required: [bundle]
    fields:
      bundle: {type: object}
    contract: {risk: read}

  export_attestation_bundle:
    closed: true
    required: [bundle]
    fields:
      bundle: {type: object}
      format: {type: string, allowedValues: [json, markdown]}
    contract: {risk: read}

  write_file:
    closed: true
    required: [path, plan]
    fields:
      path: *text
      plan:
        <<: *sha256
        hint: Give the SHA-256 of the approved plan that this change belongs to.
      content: *text
      patch: *text
      previousHash: *sha256
      role: {type: string, allowedValues: [EXECUTABLE, BOUNDARY, INFRASTRUCTURE, VERIFICATION]}
      intent: *text
    contract: {risk: write, scopes: [editor]}

  bootstrap_create_foundation_plan:
    closed: true
    required: [description, phases]
    fields:
      description: *text
      phases: {type: array}
      workspace_label: *text
    contract: {risk: write, scopes: [planner]}

  lint_plan:
    closed: true
    exactlyOne: [path, hash, content]
    fields:
      path: *text
      hash: *sha256
      content: *text
    contract: {risk: read, scopes: [planner]}
...
