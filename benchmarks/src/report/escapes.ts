// Names can come from a user's file, and must stay text wherever they are written.

export const asHtml = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

export const asMarkdown = (text: string): string => text.replace(/[\\`*_[\]<>|&]/g, '\\$&').replace(/\s+/g, ' ');

export const asTerminalText = (text: string): string => text.replace(/\p{Cc}/gu, ' ');
