import type { Place } from '../../../extension/model/planning/basics';
import { openPlace } from '../../store/store';
import { Link, type LinkProps } from '../../ui/Link';
import { placeText } from './words';

export function SourceLink({ place, ...link }: { place: Place } & Omit<LinkProps, 'onOpen'>) {
  return <Link title={placeText(place)} onOpen={() => openPlace(place)} {...link} />;
}
