# The composio pack, in the format of a configuration file.
#
# Each group says where its rules come from and how old that source is; docs/composio.md lists the
# sources in full. No rule has been checked against the live service. Every tool stays open to
# fields that are not listed here, and every example holds a placeholder, so a copy cannot run.
version: 1

tools:
  # Meta tools. Source: Composio's meta-tools.json, 2026.

  COMPOSIO_MULTI_EXECUTE_TOOL: &batch
    # Composio also lists sync_response_to_workbench as required, but gives it a default, and real
    # callers leave it out.
    required: [tools, "tools[].tool_slug", "tools[].arguments"]
    fields:
      tools: {minItems: 1, maxItems: 50}
    carriesCalls: {calls: "tools[]", nameField: tool_slug, argumentsField: arguments}
    example:
      tools:
        - {tool_slug: "<FILL IN: tool_slug>", arguments: {}}
      sync_response_to_workbench: false

  # The same tool under the name that Rube gives it. Source: third-party notes, undated.
  RUBE_MULTI_EXECUTE_TOOL: *batch

  COMPOSIO_SEARCH_TOOLS:
    required: [queries, "queries[].use_case"]
    fields:
      queries: {minItems: 1}
      queries[].use_case: {maxLength: 1024}
    example:
      queries:
        - {use_case: "<FILL IN: use_case>"}

  COMPOSIO_GET_TOOL_SCHEMAS:
    required: [tool_slugs]
    fields:
      tool_slugs[]: {minLength: 1}
    example: {tool_slugs: ["<FILL IN: tool_slug>"]}

  COMPOSIO_MANAGE_CONNECTIONS:
    required: [toolkits]
    fields:
      # The items are names in one version and {name, action} in another.
      toolkits: &list {type: array}
    example: {toolkits: ["<FILL IN: toolkit>"]}

  COMPOSIO_REMOTE_WORKBENCH:
    required: [code_to_execute]
    fields:
      code_to_execute: &text {type: string}
    example: {code_to_execute: "<FILL IN: code_to_execute>"}

  COMPOSIO_REMOTE_BASH_TOOL:
    required: [command]
    fields: {command: *text}
    example: {command: "<FILL IN: command>"}

  # Search and upload. Source: how callers use them; no schema was found.

  COMPOSIO_SEARCH_WEB: &search
    required: [query]
    fields: {query: *text}
    example: {query: "<FILL IN: query>"}

  COMPOSIO_SEARCH_NEWS: *search

  UPLOAD_TO_COMPOSIO:
    required: [path, tool_slug, toolkit_slug]
    fields: {path: *text, tool_slug: *text, toolkit_slug: *text}
    example:
      path: "<FILL IN: path>"
      tool_slug: "<FILL IN: tool_slug>"
      toolkit_slug: "<FILL IN: toolkit_slug>"

  # Google. Source: the GOOGLESUPER_* twins of these tools, version 20260518_00.

  GMAIL_SEND_EMAIL:
    # Stricter than Composio on purpose: it sends a mail with no subject, or no body, or only a cc.
    required: [subject, body]
    requiredAny: [recipient_email, to]
    fields:
      recipient_email: {type: string, aliases: [to]}
      subject: *text
      body: *text
    example:
      recipient_email: "<FILL IN: recipient_email>"
      subject: "<FILL IN: subject>"
      body: "<FILL IN: body>"

  GMAIL_CREATE_EMAIL_DRAFT:
    # The source asks for a recipient and some text in one place, and for neither in another. A
    # draft sends nothing, so only one with nothing in it is blocked.
    requiredAny: [recipient_email, to, cc, bcc, subject, body, message_body]
    fields:
      recipient_email: {type: string, aliases: [to]}
      subject: {type: string, hint: Leave the subject out when you give a thread_id.}
      body: {type: string, aliases: [message_body]}
    example:
      recipient_email: "<FILL IN: recipient_email>"
      subject: "<FILL IN: subject>"
      body: "<FILL IN: body>"

  GMAIL_REPLY_TO_THREAD:
    required: [thread_id]
    requiredAny: [recipient_email, cc, bcc]
    fields: {thread_id: *text, recipient_email: *text, message_body: *text}
    example:
      thread_id: "<FILL IN: thread_id>"
      recipient_email: "<FILL IN: recipient_email>"
      message_body: "<FILL IN: message_body>"

  GMAIL_SEND_DRAFT:
    required: [draft_id]
    fields: {draft_id: *text}
    example: {draft_id: "<FILL IN: draft_id>"}

  GMAIL_FORWARD_MESSAGE:
    required: [message_id, recipients]
    fields: {message_id: *text, recipients: *list}
    example: {message_id: "<FILL IN: message_id>", recipients: ["<FILL IN: recipient>"]}

  GOOGLECALENDAR_CREATE_EVENT:
    required: [start_datetime]
    fields:
      start_datetime: {type: string, hint: "Write it as YYYY-MM-DDTHH:MM:SS."}
      attendees: *list
      event_duration_hour: &integer {type: integer}
      event_duration_minutes: *integer
    example: {start_datetime: "<FILL IN: start_datetime>", summary: "<FILL IN: summary>"}

  GOOGLECALENDAR_DELETE_EVENT:
    required: [event_id]
    fields: {event_id: *text}
    example: {event_id: "<FILL IN: event_id>"}

  GOOGLESHEETS_VALUES_UPDATE:
    required: [spreadsheet_id, range, value_input_option, values]
    fields:
      spreadsheet_id: *text
      range: *text
      value_input_option: &inputOption {type: string, allowedValues: [RAW, USER_ENTERED]}
      values[]: &row {type: array, hint: "Give a list of rows, each a list of cells."}
    example:
      spreadsheet_id: "<FILL IN: spreadsheet_id>"
      range: "<FILL IN: range>"
      value_input_option: RAW
      values: [["<FILL IN: cell>"]]

  GOOGLESHEETS_SPREADSHEETS_VALUES_APPEND:
    required: [spreadsheetId, range, valueInputOption, values]
    fields:
      spreadsheetId: *text
      range: *text
      valueInputOption: *inputOption
      values[]: *row
    example:
      spreadsheetId: "<FILL IN: spreadsheetId>"
      range: "<FILL IN: range>"
      valueInputOption: RAW
      values: [["<FILL IN: cell>"]]

  # Deprecated below; this rule counts where its replacement is not on offer.
  GOOGLESHEETS_BATCH_UPDATE:
    required: [spreadsheet_id, sheet_name, values]
    fields:
      spreadsheet_id: *text
      sheet_name: *text
      values[]: *row
    example:
      spreadsheet_id: "<FILL IN: spreadsheet_id>"
      sheet_name: "<FILL IN: sheet_name>"
      values: [["<FILL IN: cell>"]]

  GOOGLEDOCS_CREATE_DOCUMENT_MARKDOWN:
    required: [title]
    fields:
      title: *text
      markdown_text: {type: string, aliases: [content]}
    example: {title: "<FILL IN: title>", markdown_text: "<FILL IN: markdown_text>"}

  GOOGLEDRIVE_CREATE_FILE_FROM_TEXT:
    required: [file_name, text_content]
    fields: {file_name: *text, text_content: *text}
    example: {file_name: "<FILL IN: file_name>", text_content: "<FILL IN: text_content>"}

  # GitHub. Source: the toolkit's definitions, version 20260501_01.

  GITHUB_CREATE_AN_ISSUE:
    required: [owner, repo, title]
    fields: {owner: *text, repo: *text, title: *text, labels: *list, assignees: *list}
    example:
      <<: &repository {owner: "<FILL IN: owner>", repo: "<FILL IN: repo>"}
      title: "<FILL IN: title>"

  GITHUB_CREATE_AN_ISSUE_COMMENT:
    required: [owner, repo, issue_number, body]
    fields: {owner: *text, repo: *text, issue_number: *integer, body: *text}
    example: {<<: *repository, issue_number: 1, body: "<FILL IN: body>"}

  GITHUB_CREATE_A_PULL_REQUEST:
    required: [owner, repo, head, base]
    requiredAny: [title, issue]
    fields: {owner: *text, repo: *text, head: *text, base: *text, title: *text, issue: *integer}
    example:
      <<: *repository
      head: "<FILL IN: head>"
      base: "<FILL IN: base>"
      title: "<FILL IN: title>"

  GITHUB_CREATE_OR_UPDATE_FILE_CONTENTS:
    required: [owner, repo, path, message, content]
    fields: {owner: *text, repo: *text, path: *text, message: *text, content: *text}
    example:
      <<: *repository
      path: "<FILL IN: path>"
      message: "<FILL IN: message>"
      content: "<FILL IN: content>"

  GITHUB_MERGE_A_PULL_REQUEST:
    required: [owner, repo, pull_number]
    fields:
      owner: *text
      repo: *text
      pull_number: *integer
      merge_method: {type: string, allowedValues: [merge, squash, rebase]}
    example: {<<: *repository, pull_number: 1}

  # Slack, Linear and Notion. Source: a copy of Composio's documentation, September 2025.

  SLACK_SEND_MESSAGE:
    required: [channel]
    # An inference: the source does not say that a message needs content.
    requiredAny: [markdown_text, text, blocks, attachments]
    fields: {channel: *text, markdown_text: *text, text: *text}
    example: {channel: "<FILL IN: channel>", markdown_text: "<FILL IN: markdown_text>"}

  LINEAR_CREATE_LINEAR_ISSUE:
    required: [team_id, title]
    fields: {team_id: *text, title: *text, priority: *integer, label_ids: *list}
    example: {team_id: "<FILL IN: team_id>", title: "<FILL IN: title>"}

  LINEAR_CREATE_LINEAR_COMMENT:
    required: [issue_id, body]
    fields: {issue_id: *text, body: *text}
    example: {issue_id: "<FILL IN: issue_id>", body: "<FILL IN: body>"}

  NOTION_CREATE_NOTION_PAGE:
    required: [parent_id, title]
    fields: {parent_id: *text, title: *text}
    example: {parent_id: "<FILL IN: parent_id>", title: "<FILL IN: title>"}

  NOTION_INSERT_ROW_DATABASE:
    required: [database_id]
    fields: {database_id: *text, properties: *list, child_blocks: *list}
    example: {database_id: "<FILL IN: database_id>"}

  NOTION_ADD_MULTIPLE_PAGE_CONTENT:
    required: [parent_block_id, content_blocks]
    fields: {parent_block_id: *text, content_blocks: *list}
    example:
      parent_block_id: "<FILL IN: parent_block_id>"
      # A block as callers write it. The source gives no shape, so no rule asks for one.
      content_blocks:
        - {block_property: paragraph, content: "<FILL IN: content>"}

  # Source: a test fixture in Composio's repository, January 2026.
  NOTION_CREATE_COMMENT:
    required: [comment]
    requiredAny: [parent_page_id, discussion_id]
    fields: {parent_page_id: *text, discussion_id: *text}
    example:
      parent_page_id: "<FILL IN: parent_page_id>"
      comment: {content: "<FILL IN: content>"}

deprecated:
  # Source: a copy of Composio's documentation, September 2025.
  SLACK_SENDS_A_MESSAGE_TO_A_SLACK_CHANNEL: SLACK_SEND_MESSAGE
  SLACK_CHAT_POST_MESSAGE: SLACK_SEND_MESSAGE

  # Source: its definition, version 20260518_00. The replacement takes other arguments.
  GOOGLESHEETS_BATCH_UPDATE: GOOGLESHEETS_VALUES_UPDATE

  # Source: Composio's changelog of 28 March 2026.
  GMAIL_LIST_MESSAGES: GMAIL_FETCH_EMAILS
  GOOGLEDRIVE_LIST_FILES: GOOGLEDRIVE_FIND_FILE
  GOOGLEDRIVE_COPY_FILE: GOOGLEDRIVE_COPY_FILE_ADVANCED
  GOOGLEDRIVE_ADD_FILE_SHARING_PREFERENCE: GOOGLEDRIVE_CREATE_PERMISSION
  GOOGLESHEETS_GET_BATCH_VALUES: GOOGLESHEETS_BATCH_GET
  SLACK_FIND_USER_BY_EMAIL_ADDRESS: SLACK_FIND_USERS
  LINEAR_GET_ALL_LINEAR_TEAMS: LINEAR_LIST_LINEAR_TEAMS
  AIRTABLE_CREATE_RECORD: AIRTABLE_CREATE_RECORDS

  # An inference: Composio's list of January 2026 has only the old name, and callers use the new.
  COMPOSIO_SEARCH_NEWS_SEARCH: COMPOSIO_SEARCH_NEWS
