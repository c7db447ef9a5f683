# The composio pack, in the format of a configuration file.
#
# Each group says where its rules come from and how old that source is. No rule has been checked
# against the live service. Every tool stays open to fields that are not listed here, and every
# example holds a placeholder, so a copy cannot run.
#
# The definitions of April 2026 are those recorded in tinyhumansai/openhuman, and those of May 2026
# the GOOGLESUPER_* and GitHub toolkits as dumped in aptsalt/composio-dep-graph. The documentation
# of September 2025 is the copy in tfcbot/flowslash-agent. The rest is from ComposioHQ/composio.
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

  # Source: Composio's documentation names it; the fields are those that its callers send.
  COMPOSIO_EXECUTE_TOOL:
    required: [tool_slug]
    carriesCalls: {nameField: tool_slug, argumentsField: arguments}
    example: {tool_slug: "<FILL IN: tool_slug>", arguments: {}}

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

  # Google. Source: the definitions of April 2026; for Calendar and Docs, their twins of May 2026.

  GMAIL_SEND_EMAIL: &sendEmail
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

  GMAIL_CREATE_EMAIL_DRAFT: &createEmailDraft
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

  GMAIL_REPLY_TO_THREAD: &replyToThread
    required: [thread_id]
    requiredAny: [recipient_email, cc, bcc]
    fields: {thread_id: *text, recipient_email: *text, message_body: *text}
    example:
      thread_id: "<FILL IN: thread_id>"
      recipient_email: "<FILL IN: recipient_email>"
      message_body: "<FILL IN: message_body>"

  GMAIL_SEND_DRAFT: &sendDraft
    required: [draft_id]
    fields: {draft_id: *text}
    example: {draft_id: "<FILL IN: draft_id>"}

  GMAIL_FORWARD_MESSAGE: &forwardMessage
    required: [message_id, recipients]
    fields: {message_id: *text, recipients: *list}
    example: {message_id: "<FILL IN: message_id>", recipients: ["<FILL IN: recipient>"]}

  GOOGLECALENDAR_CREATE_EVENT: &createEvent
    required: [start_datetime]
    fields:
      start_datetime: {type: string, hint: "Write it as YYYY-MM-DDTHH:MM:SS."}
      attendees: *list
      event_duration_hour: &integer {type: integer}
      event_duration_minutes: *integer
    example: {start_datetime: "<FILL IN: start_datetime>", summary: "<FILL IN: summary>"}

  GOOGLECALENDAR_DELETE_EVENT: &deleteEvent
    required: [event_id]
    fields: {event_id: *text}
    example: {event_id: "<FILL IN: event_id>"}

  GOOGLESHEETS_VALUES_UPDATE: &valuesUpdate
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

  GOOGLESHEETS_SPREADSHEETS_VALUES_APPEND: &spreadsheetsValuesAppend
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
  GOOGLESHEETS_BATCH_UPDATE: &batchUpdate
    required: [spreadsheet_id, sheet_name, values]
    fields:
      spreadsheet_id: *text
      sheet_name: *text
      values[]: *row
    example:
      spreadsheet_id: "<FILL IN: spreadsheet_id>"
      sheet_name: "<FILL IN: sheet_name>"
      values: [["<FILL IN: cell>"]]

  GOOGLEDOCS_CREATE_DOCUMENT_MARKDOWN: &createDocumentMarkdown
    required: [title]
    fields:
      title: *text
      markdown_text: {type: string, aliases: [content]}
    example: {title: "<FILL IN: title>", markdown_text: "<FILL IN: markdown_text>"}

  GOOGLEDRIVE_CREATE_FILE_FROM_TEXT: &createFileFromText
    required: [file_name, text_content]
    fields:
      file_name: {type: string, aliases: [title, name]}
      text_content: {type: string, aliases: [content, body, text]}
      parent_id: {type: string, aliases: [folder_id, parent_folder_id]}
    example: {file_name: "<FILL IN: file_name>", text_content: "<FILL IN: text_content>"}

  # The same tools in the toolkit that spans all of Google. Source: the definitions of May 2026.

  GOOGLESUPER_SEND_EMAIL: *sendEmail
  GOOGLESUPER_CREATE_EMAIL_DRAFT: *createEmailDraft
  GOOGLESUPER_REPLY_TO_THREAD: *replyToThread
  GOOGLESUPER_SEND_DRAFT: *sendDraft
  GOOGLESUPER_FORWARD_MESSAGE: *forwardMessage
  GOOGLESUPER_CREATE_EVENT: *createEvent
  GOOGLESUPER_DELETE_EVENT: *deleteEvent
  GOOGLESUPER_VALUES_UPDATE: *valuesUpdate
  GOOGLESUPER_SPREADSHEETS_VALUES_APPEND: *spreadsheetsValuesAppend
  GOOGLESUPER_BATCH_UPDATE: *batchUpdate
  GOOGLESUPER_CREATE_DOCUMENT_MARKDOWN: *createDocumentMarkdown
  GOOGLESUPER_CREATE_FILE_FROM_TEXT: *createFileFromText

  # GitHub. Source: the definitions of April and May 2026.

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
    fields:
      owner: *text
      repo: *text
      path: *text
      message: *text
      # An inference: GitHub takes an empty file, such as .gitkeep.
      content: {type: string, allowEmpty: true}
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

  # Slack and Notion. Source: the definitions of April 2026.

  SLACK_SEND_MESSAGE:
    required: [channel]
    requiredAny: [markdown_text, text, blocks, attachments]
    fields:
      channel: {type: string, aliases: [channel_id]}
      markdown_text: *text
      text: *text
    example: {channel: "<FILL IN: channel>", markdown_text: "<FILL IN: markdown_text>"}

  SLACK_FIND_USERS:
    requiredAny: [search_query, email]
    fields:
      search_query: {type: string, aliases: [query]}
      email: *text
    example: {search_query: "<FILL IN: search_query>"}

  NOTION_CREATE_NOTION_PAGE:
    required: [parent_id, title]
    fields:
      parent_id: {type: string, aliases: [parent_page_id]}
      title: *text
    example: {parent_id: "<FILL IN: parent_id>", title: "<FILL IN: title>"}

  NOTION_INSERT_ROW_DATABASE:
    required: [database_id]
    fields:
      database_id: *text
      properties: &listOrJson {type: [array, string]}
      child_blocks: *listOrJson
    example: {database_id: "<FILL IN: database_id>"}

  NOTION_ADD_MULTIPLE_PAGE_CONTENT:
    required: [parent_block_id, content_blocks]
    fields:
      parent_block_id: *text
      content_blocks: {type: array, aliases: [blocks]}
    example:
      parent_block_id: "<FILL IN: parent_block_id>"
      # Composio takes a block without the wrapper too, but its schema does not.
      content_blocks:
        - content_block: {block_property: paragraph, content: "<FILL IN: content>"}

  NOTION_CREATE_COMMENT:
    required: [comment]
    requiredAny: [parent_page_id, discussion_id]
    fields: {parent_page_id: *text, discussion_id: *text}
    example:
      parent_page_id: "<FILL IN: parent_page_id>"
      comment: {content: "<FILL IN: content>"}

  # Linear. Source: Composio's documentation, September 2025.

  LINEAR_CREATE_LINEAR_ISSUE:
    required: [team_id, title]
    fields: {team_id: *text, title: *text, priority: *integer, label_ids: *list}
    example: {team_id: "<FILL IN: team_id>", title: "<FILL IN: title>"}

  LINEAR_CREATE_LINEAR_COMMENT:
    required: [body]
    # Callers send issueId, which may be the only name in a newer definition.
    requiredAny: [issue_id, issueId]
    fields:
      issue_id: {type: string, aliases: [issueId]}
      body: *text
    example: {issue_id: "<FILL IN: issue_id>", body: "<FILL IN: body>"}

# Each Google slug here stands for its GOOGLESUPER_* twin too.
deprecated:
  # Source: Composio's documentation, September 2025.
  SLACK_SENDS_A_MESSAGE_TO_A_SLACK_CHANNEL: SLACK_SEND_MESSAGE
  SLACK_CHAT_POST_MESSAGE: SLACK_SEND_MESSAGE

  # Source: Composio's changelog of 28 March 2026.
  LINEAR_GET_ALL_LINEAR_TEAMS: LINEAR_LIST_LINEAR_TEAMS
  AIRTABLE_CREATE_RECORD: AIRTABLE_CREATE_RECORDS

  # An inference: Composio's list of January 2026 has only the old name, and callers use the new.
  COMPOSIO_SEARCH_NEWS_SEARCH: COMPOSIO_SEARCH_NEWS

  # Source: the definitions of April 2026. GOOGLESHEETS_EXECUTE_SQL and GOOGLESHEETS_SHEET_FROM_JSON
  # are left out, since no one tool does what either did.
  FACEBOOK_GET_USER_PAGES: FACEBOOK_LIST_MANAGED_PAGES
  FACEBOOK_UPLOAD_PHOTO:
    replacement: FACEBOOK_CREATE_PHOTO_POST
    renamedFields: {caption: message}
  FACEBOOK_UPLOAD_VIDEO: FACEBOOK_CREATE_VIDEO_POST
  GMAIL_LIST_MESSAGES:
    replacement: GMAIL_FETCH_EMAILS
    renamedFields: {q: query}
  GOOGLEDRIVE_ADD_FILE_SHARING_PREFERENCE: GOOGLEDRIVE_CREATE_PERMISSION
  GOOGLEDRIVE_COPY_FILE:
    replacement: GOOGLEDRIVE_COPY_FILE_ADVANCED
    renamedFields: {file_id: fileId, new_title: name}
  GOOGLEDRIVE_CREATE_TEAM_DRIVE: GOOGLEDRIVE_CREATE_DRIVE
  GOOGLEDRIVE_DELETE_FILE: GOOGLEDRIVE_GOOGLE_DRIVE_DELETE_FOLDER_OR_FILE_ACTION
  GOOGLEDRIVE_DELETE_TEAM_DRIVE:
    replacement: GOOGLEDRIVE_DELETE_DRIVE
    renamedFields: {teamDriveId: driveId}
  GOOGLEDRIVE_DOWNLOAD_FILE2: GOOGLEDRIVE_DOWNLOAD_FILE_OPERATION
  GOOGLEDRIVE_GET_FILE_V2: GOOGLEDRIVE_GET_FILE_METADATA
  GOOGLEDRIVE_GET_TEAM_DRIVE:
    replacement: GOOGLEDRIVE_GET_DRIVE
    renamedFields: {teamDriveId: drive_id, useDomainAdminAccess: use_domain_admin_access}
  GOOGLEDRIVE_LIST_FILES:
    replacement: GOOGLEDRIVE_FIND_FILE
    renamedFields: {folderId: folder_id}
  GOOGLEDRIVE_LIST_TEAM_DRIVES: GOOGLEDRIVE_LIST_SHARED_DRIVES
  GOOGLEDRIVE_PARSE_FILE:
    replacement: GOOGLEDRIVE_DOWNLOAD_FILE
    renamedFields: {file_id: fileId}
  GOOGLEDRIVE_UPDATE_TEAM_DRIVE:
    replacement: GOOGLEDRIVE_UPDATE_DRIVE
    renamedFields: {teamDriveId: driveId}
  GOOGLESHEETS_BATCH_UPDATE:
    replacement: GOOGLESHEETS_VALUES_UPDATE
    renamedFields: {valueInputOption: value_input_option}
  GOOGLESHEETS_FIND_WORKSHEET_BY_TITLE: GOOGLESHEETS_GET_SPREADSHEET_INFO
  GOOGLESHEETS_GET_BATCH_VALUES:
    replacement: GOOGLESHEETS_BATCH_GET
    renamedFields:
      date_time_render_option: dateTimeRenderOption
      major_dimension: majorDimension
      value_render_option: valueRenderOption
  GOOGLESHEETS_GET_TABLE_SCHEMA: GOOGLESHEETS_GET_SPREADSHEET_INFO
  GOOGLESHEETS_LIST_TABLES: GOOGLESHEETS_GET_SHEET_NAMES
  GOOGLESHEETS_QUERY_TABLE: GOOGLESHEETS_VALUES_GET
  INSTAGRAM_CREATE_MEDIA_CONTAINER: INSTAGRAM_POST_IG_USER_MEDIA
  INSTAGRAM_CREATE_POST: INSTAGRAM_POST_IG_USER_MEDIA_PUBLISH
  INSTAGRAM_GET_POST_COMMENTS:
    replacement: INSTAGRAM_GET_IG_MEDIA_COMMENTS
    renamedFields: {ig_post_id: ig_media_id}
  INSTAGRAM_GET_POST_INSIGHTS:
    replacement: INSTAGRAM_GET_IG_MEDIA_INSIGHTS
    renamedFields: {ig_post_id: ig_media_id}
  INSTAGRAM_GET_POST_STATUS:
    replacement: INSTAGRAM_GET_IG_MEDIA
    renamedFields: {creation_id: ig_media_id}
  INSTAGRAM_GET_USER_MEDIA: INSTAGRAM_GET_IG_USER_MEDIA
  INSTAGRAM_REPLY_TO_COMMENT: INSTAGRAM_POST_IG_COMMENT_REPLIES
  NOTION_ADD_PAGE_CONTENT:
    replacement: NOTION_ADD_MULTIPLE_PAGE_CONTENT
    renamedFields: {content_block: content_blocks}
  # Composio names six tools, one for each kind of block. This one takes every kind.
  NOTION_APPEND_BLOCK_CHILDREN:
    replacement: NOTION_ADD_MULTIPLE_PAGE_CONTENT
    renamedFields: {block_id: parent_block_id, children: content_blocks}
  NOTION_GET_ABOUT_ME: NOTION_GET_ABOUT_USER
  REDDIT_GET_NEW:
    replacement: REDDIT_RETRIEVE_REDDIT_POST
    renamedFields: {limit: max_results}
  SLACK_FIND_USER_BY_EMAIL_ADDRESS: SLACK_FIND_USERS
  SLACK_GET_APP_PERMISSION_SCOPES: SLACK_TEST_AUTH
  SLACK_GET_CANVAS:
    replacement: SLACK_RETRIEVE_DETAILED_INFORMATION_ABOUT_A_FILE
    renamedFields: {canvas_id: file}
  SLACK_LIST_CANVASES: SLACK_LIST_FILES_WITH_FILTERS_IN_SLACK

  # Source: the definitions of May 2026. The Google slugs are inferred from their twins.
  GITHUB_LIST_NOTIFICATIONS_FOR_THE_AUTHENTICATED_USER: GITHUB_LIST_NOTIFICATIONS
  GMAIL_REMOVE_LABEL: GMAIL_DELETE_LABEL
  GOOGLECALENDAR_GET_CALENDAR_PROFILE: GOOGLECALENDAR_CALENDAR_LIST_GET
  GOOGLECALENDAR_LIST_SETTINGS: GOOGLECALENDAR_SETTINGS_LIST
  GOOGLECALENDAR_SYNC_EVENTS:
    replacement: GOOGLECALENDAR_EVENTS_LIST
    renamedFields:
      calendar_id: calendarId
      event_types: eventTypes
      max_results: maxResults
      single_events: singleEvents
      sync_token: syncToken
  GOOGLEDOCS_CREATE_DOCUMENT2: GOOGLEDOCS_CREATE_DOCUMENT
  GOOGLEDOCS_UPDATE_DOCUMENT_BATCH:
    replacement: GOOGLEDOCS_UPDATE_EXISTING_DOCUMENT
    renamedFields: {requests: edit_docs}
  GOOGLESLIDES_PRESENTATIONS_PAGES_GET_THUMBNAIL: GOOGLESLIDES_GET_PAGE_THUMBNAIL2
  GOOGLETASKS_UPDATE_TASK: GOOGLETASKS_PATCH_TASK
