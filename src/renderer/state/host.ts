import { createHost } from '../host/index.ts';

export const host = createHost();
