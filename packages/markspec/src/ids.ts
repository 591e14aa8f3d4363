export const isUlid = (id: string): boolean => /^[0-9A-HJKMNP-TV-Z]{26}$/.test(id);

export const isUri = (id: string): boolean => /^[A-Za-z][A-Za-z0-9+.-]*:\S+$/.test(id);

/** The type in an `Id` of the legacy spelling: `SRS` in `SRS_01JB8Z3V5N7Q`. */
export const legacyPrefix = (id: string): string | undefined => /^([A-Z]{2,})_[0-9A-Z]{12,26}$/.exec(id)?.[1];

/** `TYPE_SCOPE_NNNN`, the only form that the legacy spelling has for an authored entry. */
export const isTypedDisplayId = (displayId: string): boolean => /^[A-Z]{2,}_[A-Z]{2,12}_\d{3,4}$/.test(displayId);

export const isCitedDisplayId = (displayId: string): boolean => /^[A-Za-z](?:[\w./-]*[A-Za-z0-9])?$/.test(displayId);

/** `SRS` in `SRS_PMP_0001` and in `SRS-1`. */
export const displayPrefix = (displayId: string): string | undefined => /^[A-Z]{2,}(?=[_.\d-])/.exec(displayId)?.[0];

/** Splits off the number that ends a display id. `digits` is empty if there is none. */
export function splitNumber(displayId: string): { stem: string; digits: string } {
  let at = displayId.length;
  while (/\d/.test(displayId[at - 1] ?? '')) at--;
  return { stem: displayId.slice(0, at), digits: displayId.slice(at) };
}

/** The `kind` of an entry's two identifiers. */
export const DISPLAY_ID_KIND = 'display id';
export const ENTRY_ID_KIND = 'entry Id';
