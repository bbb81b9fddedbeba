/** Where the build has put Z3, beside the page. */
declare const __SOLVER_FOLDER__: string;
