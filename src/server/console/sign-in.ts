import { TOO_MANY } from '../admin.js';

const COMPLAINTS = {
  tries: TOO_MANY,
  link: 'This link has expired, or is for another server.',
  token: 'That is not the admin token.',
  origin: 'That request came from another site, so it was refused.',
} as const;

export type Complaint = keyof typeof COMPLAINTS;

/** The form posts to the address that it is shown at, so the operator ends up where they were going. */
export const signInPage = (complaint?: Complaint): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sign in · Wordscript</title>
<link rel="icon" href="/console/assets/public/icon.svg">
<link rel="stylesheet" href="/console/assets/public/base.css">
<main class="card sign-in">
  <form method="post" class="stack">
    <h1 class="brand"><img src="/console/assets/public/icon.svg" alt="" width="26" height="26">Sign in to Wordscript</h1>
    <p class="muted">Open the link that the server printed when it started, or enter the admin token.</p>
    ${complaint ? `<p class="notice bad" role="alert">${COMPLAINTS[complaint]}</p>` : ''}
    <label class="field"><span>Admin token</span>
      <input type="password" name="token" autocomplete="current-password" required autofocus>
    </label>
    <button class="primary">Sign in</button>
    <p class="muted">The token is <code>WORDSCRIPT_ADMIN_TOKEN</code> if that is set, or else in the file
      <code>.wordscript/admin-token</code>.</p>
  </form>
</main>
</html>
`;
