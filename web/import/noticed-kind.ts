import type { LayoutPreview, UploadPreview } from '../../server/http/schemas/imports.ts';
import type { MotionPreview } from '../../server/http/schemas/motion-import.ts';

export type Kind = 'points' | 'motion';

function hasAxes({ columns }: LayoutPreview): boolean {
  return ['x', 'y', 'z'].every((axis) => columns.some(({ header }) => header.toLowerCase() === axis));
}

function takesAxisForLatitude(layout: LayoutPreview): boolean {
  return hasAxes(layout) && layout.columns.some(({ header, role }) => role === 'lat' && /^[xy]$/i.test(header));
}

/** What the files hold, the likelier first. x, y and z can be a position too: then gravity in their values tells. */
export function noticedKinds(points: UploadPreview, motion: MotionPreview | null): Kind[] {
  const tracks = points.layouts.filter((layout) => layout.points.length > 0);
  const sensors = motion?.layouts ?? [];
  const isSurelyMotion = sensors.some(({ format, hasGravity }) => format !== 'table' || hasGravity);
  if (tracks.length === 0) return sensors.length > 0 || points.layouts.some(hasAxes) ? ['motion'] : ['points'];
  if (tracks.every(takesAxisForLatitude)) return isSurelyMotion ? ['motion'] : ['points'];
  return isSurelyMotion ? ['points', 'motion'] : ['points'];
}
