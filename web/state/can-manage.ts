import { createContext } from 'preact';
import { useContext } from 'preact/hooks';

export const CanManage = createContext(true);

/** False for a reader, who is offered nothing that the server would refuse. */
export function useCanManage(): boolean {
  return useContext(CanManage);
}
