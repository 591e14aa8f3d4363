extends: [markspec]
rules:
  markspec-modal: [warn, { types: &types { SYS: Requirement, SRS: Requirement } }]
  markspec-wording: [warn, { types: *types }]
  markspec-term: [warn, { types: *types }]
