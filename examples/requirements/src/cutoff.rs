pub fn pump_may_run(level_mm: u32) -> bool {
    level_mm > 0
}

/// [SWT_PMP_0001] Cutoff test
///
/// Drains the tank and expects the pump to stop.
///
///     Id: 01JB8Z3V5N7Q9S1T2W4X6Y8Z0E
///     Verifies: SRS_PMP_0001
#[test]
fn stops_when_empty() {
    assert!(!pump_may_run(0));
}
