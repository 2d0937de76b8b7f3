import type { VNode } from 'preact';
import { useCanManage } from '../state/can-manage.ts';
import type { Navigate } from '../state/use-address.ts';
import { Link } from '../ui/link.tsx';
import { Message } from '../ui/message.tsx';

export function NoPoints({ navigate }: { readonly navigate: Navigate }): VNode {
  const canManage = useCanManage();
  return (
    <Message title="This dataset has no points">
      It holds only motion data, which the{' '}
      <Link to={{ page: 'motion' }} navigate={navigate}>
        Motion page
      </Link>{' '}
      shows.
      {canManage && (
        <>
          {' '}
          For maps and travel modes,{' '}
          <Link to={{ page: 'import' }} navigate={navigate}>
            import GPS logs
          </Link>
          .
        </>
      )}
    </Message>
  );
}
