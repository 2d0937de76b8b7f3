import { datasetUrl, type Query, queryString } from '../api/client.ts';

export interface Phone {
  readonly dataset: string;
  readonly participant: string;
  /** Null where the server needs none. */
  readonly token: string | null;
}

interface AppSettings {
  readonly name: string;
  readonly lead: string;
  readonly settings: readonly (readonly [name: string, value: string])[];
}

function absolute(url: string): string {
  return new URL(url, document.baseURI).href;
}

/** The token is in the fragment, which a browser sends to no server and so into no log. */
export function recorderLink({ dataset, participant, token }: Phone): string {
  return absolute(`record.html${token === null ? queryString({ dataset, participant }) : `#token=${token}`}`);
}

export function settingsOf({ dataset, participant, token }: Phone): AppSettings[] {
  const urlOf = (path: string, query: Query): string => absolute(datasetUrl(dataset, `live/${path}`, query));
  const who = token === null ? { participant } : { token };
  return [
    {
      name: 'OwnTracks',
      lead: 'Positions, in the background. Under Connection, choose the mode HTTP.',
      settings:
        token === null
          ? [['URL', urlOf('owntracks', who)]]
          : [
              ['URL', urlOf('owntracks', {})],
              ['Username', participant],
              ['Password', token],
            ],
    },
    {
      name: 'Traccar Client, OsmAnd or GPSLogger',
      lead: 'Positions, in the background, by the OsmAnd protocol.',
      settings: [
        ['Traccar', urlOf('osmand', who)],
        ['OsmAnd', `${urlOf('osmand', who)}&lat={0}&lon={1}&timestamp={2}`],
        ['GPSLogger', `${urlOf('osmand', who)}&lat=%LAT&lon=%LON&timestamp=%TIMESTAMP&accuracy=%ACC`],
      ],
    },
    {
      name: 'Sensor Logger',
      lead: 'Positions and motion. Turn on Location, Accelerometer and Gravity, and HTTP Push.',
      settings: [['Push URL', urlOf('sensor-logger', who)]],
    },
    {
      name: 'The accelerometer app',
      lead: 'Motion, from AccelerometerAndroidApp. It adds the rest of the path itself.',
      settings: [['URL', absolute(`${token === null ? '' : `token/${token}/`}${datasetUrl(dataset, 'live')}`)]],
    },
  ];
}
