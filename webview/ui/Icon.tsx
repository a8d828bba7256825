import './Icon.css';

export type Tone = 'muted' | 'accent' | 'good' | 'warning' | 'bad';

interface Props {
  /** A codicon's name. */
  name: string;
  tone?: Tone;
  /** Give one only where no text beside the icon says the same. */
  label?: string;
}

export function Icon({ name, tone, label }: Props) {
  const accessibility = label ? { role: 'img', 'aria-label': label, title: label } : { 'aria-hidden': true };
  return <i className={`icon codicon codicon-${name}`} data-tone={tone} {...accessibility} />;
}
