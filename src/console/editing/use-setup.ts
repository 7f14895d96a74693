import type { EditorSetup } from '../../server/api/editor-shapes.js';
import { useApi } from '../api.js';
import { useLive } from '../live.js';

/** Whether scripts can be changed here. A server that restarts may have another answer. */
export function useSetup(): EditorSetup | undefined {
  const { data, reload } = useApi<EditorSetup>('/api/editor');
  useLive('flows', reload);
  return data;
}
