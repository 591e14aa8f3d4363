extends: [markspec]
