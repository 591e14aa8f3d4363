profiles:
  - ./profile
