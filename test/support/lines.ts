export const lines = (...parts) => `${parts.join('\n')}\n`;
