/** Stands above a sheet, and tells what has just happened to its answers. */
export interface Notice {
  text: string;
  offer?: Offer;
}

/** A button that takes the other way. */
export interface Offer {
  label: string;
  /** The sheet that is shown afterwards. */
  sheet: string;
  accept: () => Notice;
}
