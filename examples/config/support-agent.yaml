# yaml-language-server: $schema=../../guardrails-core/src/main/resources/dev/toolguardrails/config/guardrails-config.schema.json
#
# What a support agent may do with five tools. These are rules of policy, so no level relaxes them.
# Each condition says what is safe, under "unless": a value that cannot be judged is then not safe.
version: 1

policy:
  rules:
    - tools: refund
      after: {tool: look_up_order, field: order_id}

    - tools: refund
      unless:
        fields:
          amount: {maximum: 500}
      ask: A refund above 500 needs approval.

    - tools: send_email
      unless:
        optional: [cc]
        fields:
          to: {emailIn: [example.com]}
          cc[]: {emailIn: [example.com]}
      deny: Every recipient must be at example.com.

    - tools: write_file
      unless:
        fields:
          path: {pathUnder: [workspace/]}
      deny: Files may be written only inside workspace/.

    - tools: shell
      unless:
        fields:
          command: {commandIn: [git status, git diff, ls]}
      ask: Only git status, git diff and ls run without approval.

    - tools: search
      rate: {calls: 10, window: 1m, per: agent}
...
