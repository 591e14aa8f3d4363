Feature: Tank level

  # [SWT_NET_0001] Level test
  #
  # Asks for the level of a full tank.
  #
  # Id: 01JB8Z3V5N7Q9S1T2W4X6Y8Z0F
  # Verifies: SRS_NET_0001 [Full tank]
  Scenario: A client reads the level
    When a client asks for the level
    Then the answer is 100
