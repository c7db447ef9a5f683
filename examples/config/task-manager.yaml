# yaml-language-server: $schema=../../guardrails-core/src/main/resources/dev/toolguardrails/config/guardrails-config.schema.json
#
# A task manager whose agents must say what they did. Progress notes only draw advice, a task
# cannot be completed without a summary, and faults in context updates are merely logged.
version: 1

tools:
  manage_task:
    closed: true
    required: [action]
    optional: [task_id]
    actions:
      update:
        level: warning
        required: [work_notes, progress_made]
        optional: [blockers]
        fields:
          work_notes:
            minLength: 10
            maxLength: 1000
            minWords: 3
            noFiller: true
            hint: Say what you worked on and what you found.
          progress_made:
            minLength: 10
            maxLength: 500
            hint: Say what is done now that was not done before.
          files_modified: {maxItems: 100}
          files_modified[]: {type: string, relativePath: true}
      complete:
        level: strict
        required: [completion_summary]
        optional: [files_created]
        fields:
          completion_summary:
            minLength: 20
            maxLength: 2000
            minWords: 5
            hint: Say what was built and how it meets the task.
          testing_notes: {minLength: 10, maxLength: 1000}
          patterns_identified: {type: object}

  manage_context:
    actions:
      update:
        level: soft
        required: [data]
        optional: [propagate_changes]
...
