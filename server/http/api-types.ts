/** What the routes under `/api/v1` answer. The page imports these types, and nothing else, from the server. */

/** The body of every answer whose status is 400 or above. */
export interface ApiError {
  readonly error: { readonly code: string; readonly message: string };
}

/** `GET /datasets` */
export interface DatasetList {
  readonly datasets: readonly {
    readonly name: string;
    readonly participants: number;
    readonly points: number;
    /** The IANA zone that the study's days and clock times follow. */
    readonly timeZone: string;
    /** Whether a complete run of the rules exists. */
    readonly analysed: boolean;
  }[];
}

/** `GET /datasets/:dataset/participants?search=&after=&limit=`, in order of id. `after` is the last id seen. */
export interface ParticipantList {
  readonly participants: readonly {
    readonly id: string;
    readonly points: number;
    readonly firstTimeMs: number;
    readonly lastTimeMs: number;
  }[];
  /** How many participants match `search`, on all pages. */
  readonly total: number;
}

/** `GET /datasets/:dataset/track?participant=&table=classified|cleaned&day=YYYY-MM-DD` (`day` is optional) */
export interface TrackView {
  /** Every day on which this participant has rows in `classified`, as YYYY-MM-DD in the dataset's zone. */
  readonly days: readonly string[];
  /** Counts over all rows of `classified` in the period, whichever table was asked for. */
  readonly counts: { readonly walking: number; readonly transit: number; readonly activityPoints: number };
  /** Rows of the table in the period. A long track is thinned, so `points` may hold fewer; activity points stay. */
  readonly rows: number;
  /** Columns of equal length, in time order. */
  readonly points: {
    readonly timeMs: readonly number[];
    readonly lat: readonly number[];
    readonly lon: readonly number[];
    /** Steps a second; null for a participant with no step counts. */
    readonly speedStep: readonly (number | null)[];
    /** Metres a second. */
    readonly speedDistance: readonly number[];
    /** 1 walking, 0 transit. */
    readonly mode: readonly number[];
    readonly activityPoint: readonly boolean[];
    /** True where no line may be drawn from the point before: the table lacks a stretch, or over five minutes. */
    readonly afterGap: readonly boolean[];
  };
  /** What the run adapted for this participant, as sentences. */
  readonly notices: readonly string[];
}

/** `POST /datasets/:dataset/imports?filename=`, with the file as an `application/octet-stream` body. */
export interface UploadResult {
  readonly pointsAdded: number;
  readonly repeats: number;
  readonly rejects: number;
  readonly participants: number;
  /** One participant of the file, for the page to show first. */
  readonly firstParticipant: string;
  /** What the import assumed and the analysis adapted, as sentences. */
  readonly notices: readonly string[];
}

// `GET /datasets/:dataset/exports/:table?participant=&from=&to=&format=` answers with an attachment.
// `format` is `csv` (the default), `geojson`, `gpx` or `parquet`.
