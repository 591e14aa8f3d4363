name: org.example.pump
version: "1.0.0"
