Calibration @

. Keeps the [rain gauge] within three percent.

Drip test .
# Clean the [rain gauge#care#bucket].
# Let {volume} of water drip through the funnel for an hour.
# Compare the count with the expected one:
  |{lng:py}
  | tips = volume_ml / 4
