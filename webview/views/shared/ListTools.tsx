import { Select } from '../../ui/Select';
import type { Narrowing, ListOptions } from './narrowing';
import './ListTools.css';

interface Props<Row> {
  options: ListOptions<Row>;
  value: Narrowing;
  onChange: (value: Narrowing) => void;
  shown: number;
  total: number;
}

export function ListTools<Row>({ options, value, onChange, shown, total }: Props<Row>) {
  const select = (label: string, key: 'filter' | 'order', choices: object) => (
    <Select
      label={label}
      options={Object.keys(choices).map((name) => ({ value: name, label: name }))}
      value={value[key] ?? Object.keys(choices)[0] ?? ''}
      onChange={(chosen) => onChange({ ...value, [key]: chosen })}
    />
  );
  return (
    <div className="cluster list-tools" role="search">
      <input
        type="search"
        aria-label="Search"
        placeholder="Search"
        value={value.search}
        onChange={({ target }) => onChange({ ...value, search: target.value })}
      />
      {select('Show', 'filter', options.filters)}
      {select('Sort', 'order', options.orders)}
      <span className="muted small" role="status">
        {shown < total && (shown ? `${shown} of ${total}` : 'Nothing matches')}
      </span>
    </div>
  );
}
