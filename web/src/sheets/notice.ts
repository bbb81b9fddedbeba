// A message above a sheet, such as that answers were carried over, with perhaps a button to choose otherwise.

export interface Notice {
  text: string;
  offer?: Offer;
}

/** The button of a notice, such as Undo. */
export interface Offer {
  label: string;
  /** The sheet that is shown afterwards. */
  sheet: string;
  accept: () => Notice;
}
