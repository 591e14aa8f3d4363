id: pump
version: 1.0.0
markspec-schema: "1"
profile:
  labels: [safety]
  types:
    system-requirement:
      extends: Requirement
      display-id-pattern: "SYS_{scope}_{n:04d}"
    software-requirement:
      extends: Requirement
      display-id-pattern: "SRS_{scope}_{n:04d}"
      attributes:
        - { name: Priority, type: enum, values: [low, high], required: true }
      traceability:
        Satisfies: { target: [system-requirement], cardinality: 1..N, required: true }
    software-test:
      extends: Test
      display-id-pattern: "SWT_{scope}_{n:04d}"
      traceability:
        Verifies: { target: [software-requirement], required: true }
