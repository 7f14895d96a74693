import { escapeXml } from '../../conversation/speech/ssml.js';

/** A page with nothing but the chat box, to try a flow or to link to. */
export const pageOf = (flow: string, title: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(title)}</title>
<main><h1>${escapeXml(title)}</h1></main>
<script src="../chat.js" data-flow="${escapeXml(flow)}" data-title="${escapeXml(title)}"></script>
</html>
`;
