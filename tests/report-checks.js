// What report-in-browser.sh requires of each report in its frame.
const slack = 1.5;
const box = element => element.getBoundingClientRect();
const shown = (page, selector) => [...page.querySelectorAll(selector)].filter(element => element.checkVisibility());
const within = (a, b) => a.left >= b.left - slack && a.right <= b.right + slack && a.top >= b.top - slack && a.bottom <= b.bottom + slack;

// The box of a text is taller than its letters.
const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.4 * a.height;

function* faults(page) {
    const root = page.documentElement;
    if (root.scrollWidth > root.clientWidth) yield `the page is ${root.scrollWidth} wide`;
    if (page.querySelector('script, link, [src]')) yield 'the page is not self-contained';
    if (!shown(page, 'math').length || !shown(page, 'figure svg').length) yield 'formulas or figures are missing';
    for (const failure of shown(page, '.failure')) yield failure.textContent;
    for (const part of shown(page, '.scroll, pre, .equation, .diagram')) {
        if (part.scrollWidth > part.clientWidth + slack) yield `clipped: ${part.textContent.slice(0, 60)}`;
    }

    for (const math of shown(page, 'math')) {
        if (!(math instanceof page.defaultView.MathMLElement) || !box(math).width) yield `not typeset: ${math.textContent}`;
    }

    for (const fraction of shown(page, 'mfrac')) {
        if (box(fraction.children[0]).bottom > box(fraction.children[1]).top + slack) yield `not a fraction: ${fraction.textContent}`;
    }

    for (const picture of shown(page, '.panels > svg')) yield* pictureFaults(picture);
}

function* pictureFaults(picture) {
    const name = picture.closest('[role=img]').ariaLabel;
    // The white edge of a label is a hidden copy beneath it.
    const texts = [...picture.querySelectorAll('text')].filter(text => !text.parentElement.hasAttribute('aria-hidden'));
    if (box(picture).width < 60 || !picture.querySelector('[clip-path] > *, .box')) yield `empty: ${name}`;
    if (box(picture).width < 0.55 * picture.width.baseVal.value) yield `too small to read: ${name}`;
    for (const [i, text] of texts.entries()) {
        if (!within(box(text), box(picture))) yield `"${text.textContent}" is cut off in: ${name}`;
        const other = texts.slice(i + 1).find(later => overlap(box(text), box(later)));
        if (other) yield `"${text.textContent}" overlaps "${other.textContent}" in: ${name}`;
    }
}

window.onload = () => {
    const frames = [...document.querySelectorAll('iframe')];
    const found = frames.flatMap(frame =>
        [...faults(frame.contentDocument)].map(fault => `${frame.getAttribute('src')} at ${frame.width}: ${fault}`));
    document.getElementById('verdict').textContent =
        found.length ? [...new Set(found)].join('\n') : `All reports are sound.\n${frames.length} layouts checked.`;
};
