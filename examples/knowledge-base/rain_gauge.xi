Rain gauge @

. A tipping bucket, which counts |0.2 mm| at each tip [#1].

Care .
  Funnel .
  . Clear it every week, and after every gale.
    ! Unplug the logger first, or the rinse is counted as rain.
  Bucket .
  . Wipe it dry. `Never` oil the pivot.
Calibration[] .
. Once a year, by the [calibration#drip test].

Reference @
. [1#] The plate on the base of the gauge.
