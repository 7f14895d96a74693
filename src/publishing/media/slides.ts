import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Block, BuiltFile, MediaContext } from '../../contracts/media.js';
import { escapeHtml } from '../../language/escape.js';
import { Article } from '../documents/article.js';
import { blocksIn, wordsOf } from '../documents/blocks.js';
import { openingHeading } from '../documents/reading.js';
import { pageOf } from '../documents/shell.js';
import { COLOURS, PARTS } from '../documents/stylesheet.js';

const THEME = `${COLOURS}
.reveal-viewport{background:var(--paper);color:var(--ink)}
main{height:100%}
.reveal{font:28px/1.45 system-ui,sans-serif}
.reveal .slides{text-align:start}
.reveal .slides>section{max-height:100%;overflow-y:auto;box-sizing:border-box;padding:0 .3em}
.reveal h1{margin:.2em 0 .5em;font-size:2.2em;line-height:1.1;letter-spacing:-.02em}
.reveal :is(h2,h3,h4,h5,h6){margin:0 0 .6em;color:var(--accent);font-size:1.6em;line-height:1.15}
.reveal li{margin:.4em 0}
.reveal a,.reveal .controls,.reveal .progress{color:var(--accent)}
${PARTS}
.reveal .choices li{margin:0}
.reveal .choices a:hover{color:var(--paper)}
.reveal .prompt{margin:.6em 0}
.reveal .answer{margin:.5em 0;font-size:.8em}`;

// reveal.js scales a slide to the window, so on a phone the slide is made narrow and not its text small.
// A link may lead to anything on a slide, and reveal.js knows only the slides themselves.
const START = `const size=()=>Math.min(innerWidth/1100,innerHeight/700)<0.66?{width:innerWidth/0.66,height:innerHeight/0.72}:{width:1100,height:700};
Reveal.initialize({hash:true,...size(),margin:0.08,scrollActivationWidth:null,plugins:[RevealNotes]});
addEventListener('resize',()=>Reveal.configure(size()));
addEventListener('click',(event)=>{
  const id=event.target.closest('a[href^="#"]')?.getAttribute('href').slice(1);
  const target=id&&document.getElementById(id);
  if(!target)return;
  event.preventDefault();event.stopPropagation();
  const {h,v}=Reveal.getIndices(target.closest('.slides>section'));
  Reveal.slide(h,v);target.scrollIntoView({block:'nearest'});
},true);`;

const library = (path: string): Promise<string> =>
  readFile(createRequire(import.meta.url).resolve(path), 'utf8');
const script = (code: string): string => `<script>${code.replace(/<(?=\/script|!--)/gi, '\\x3c')}</script>`;

/** The blocks of each slide. A heading or a section starts one; the first is the title's. */
function slidesOf(all: readonly Block[], top: Block | undefined): Block[][] {
  let slide: Block[] = [];
  const slides = [slide];
  const start = (): void => {
    // A location belongs with the heading that follows it.
    slide = slide.splice(slide.findLastIndex(({ type }) => type !== 'location') + 1);
    slides.push(slide);
  };
  const deal = (blocks: readonly Block[]): void => {
    for (const block of blocks) {
      if (block.type === 'section') {
        const headed = openingHeading(block.blocks);
        if (!headed) start();
        slide.push(headed ? { ...block, type: 'location' } : { ...block, blocks: [] });
        deal(block.blocks);
      } else if (block.type !== 'aside') {
        if (block.type === 'heading' && block !== top) start();
        slide.push(block);
      }
    }
  };
  deal(all);
  return slides;
}

export async function slides({ document, assets, styles }: MediaContext): Promise<BuiltFile[]> {
  const { title, language, name } = document;
  const article = new Article(document, assets);
  const sections = slidesOf(document.blocks, article.reading.top).map((blocks, index) => {
    const narration = [...blocksIn(blocks)]
      .map((block) =>
        block.type === 'paragraph' || block.type === 'heading' ? wordsOf(block.content, 'spoken') : '',
      )
      .filter(Boolean)
      .map((words) => `<p>${escapeHtml(words)}</p>`);
    const body = `${index ? '' : article.title()}\n${article.blocks(blocks)}`;
    return `<section>\n${body}\n<aside class="notes">${narration.join('')}</aside>\n</section>`;
  });
  const [css = '', ...scripts] = await Promise.all(
    ['reveal.js/reveal.css', 'reveal.js', 'reveal.js/plugin/notes'].map(library),
  );
  const layout = `<!doctype html>\n<html lang="{{language}}">\n<head>\n{{head}}\n</head>\n<body>\n{{content}}\n</body>\n</html>\n`;
  const content = [
    `<main><div class="reveal"><div class="slides">\n${sections.join('\n')}\n</div></div></main>`,
    ...[...scripts, START].map(script),
  ].join('\n');
  const page = { title, language, content, layout, styles: await styles() };
  return [{ path: `${name}.slides.html`, content: pageOf(page, css + THEME) }];
}
