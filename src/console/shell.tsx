import { Component, type ReactNode, useEffect } from 'react';
import { Calls } from './calls/index.js';
import { Campaigns } from './campaigns/index.js';
import { Empty } from './empty.js';
import { useConnectionLost } from './live.js';
import { Phone } from './phone/index.js';
import { Records } from './records/index.js';
import { Reports } from './reports/index.js';
import { Link, usePath } from './router.js';
import './shell.css';

interface Section {
  readonly title: string;
  readonly href: string;
  /** Given the part of the path after the section's own, as in /console/calls/ID. */
  readonly page: (item: string | undefined) => ReactNode;
}

const SECTIONS: readonly Section[] = [
  { title: 'Phone', href: '/console', page: () => <Phone /> },
  { title: 'Reports', href: '/console/reports', page: () => <Reports /> },
  { title: 'Calls', href: '/console/calls', page: (id) => <Calls id={id} /> },
  { title: 'Campaigns', href: '/console/campaigns', page: (id) => <Campaigns id={id} /> },
  { title: 'Records', href: '/console/records', page: (list) => <Records list={list} /> },
];

/** Keeps the navigation working when a page fails. */
class Boundary extends Component<{ children: ReactNode }, { error?: string }> {
  override state: { error?: string } = {};

  static getDerivedStateFromError = (error: unknown): { error: string } => ({ error: String(error) });

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Empty title="This page could not be shown">{error}</Empty> : this.props.children;
  }
}

export function Shell(): ReactNode {
  const path = usePath();
  const lost = useConnectionLost();
  const [name, item] = path.split('/').slice(2);
  const section = SECTIONS.find(({ href }) => href === (name ? `/console/${name}` : '/console'));
  useEffect(() => {
    document.title = `${section?.title ?? 'Not found'} · Wordscript`;
  }, [section]);

  return (
    <>
      <header className="masthead">
        <a className="skip button" href="#page">
          Skip to the page
        </a>
        <Link className="brand" href="/console">
          <img src="/console/assets/public/icon.svg" alt="" width={26} height={26} />
          Wordscript
        </Link>
        <nav aria-label="Console">
          {SECTIONS.map((each) => (
            <Link key={each.href} href={each.href} aria-current={each === section ? 'page' : undefined}>
              {each.title}
            </Link>
          ))}
        </nav>
        <span role="status">{lost && <span className="badge warn">Reconnecting…</span>}</span>
        <form method="post" action="/console/sign-out">
          <button type="submit" className="quiet">
            Sign out
          </button>
        </form>
      </header>
      <main id="page" tabIndex={-1}>
        <Boundary key={path}>
          {section?.page(item ? decodeURIComponent(item) : undefined) ?? (
            <Empty title="There is no such page">
              <Link href="/console">Go to the phone</Link>
            </Empty>
          )}
        </Boundary>
      </main>
    </>
  );
}
