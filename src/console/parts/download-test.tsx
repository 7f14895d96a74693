import type { ReactNode } from 'react';
import { request } from '../api.js';
import { Icon } from './icon.js';
import { Problem } from './marks.js';
import { useAction } from './use-action.js';

export function DownloadTest({ id, flow }: { id: string; flow: string }): ReactNode {
  const action = useAction();
  async function download(): Promise<void> {
    const text = await (await request(`/api/calls/${encodeURIComponent(id)}?format=test`)).text();
    const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), {
      href,
      download: `${flow}.call-${id.slice(-6)}.test`,
    }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
  return (
    <>
      <button type="button" onClick={() => action.run(download)}>
        <Icon name="download" />
        Download as a test
      </button>
      <Problem message={action.error} />
    </>
  );
}
