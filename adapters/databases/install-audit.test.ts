import { expect, test } from 'vitest';
import type { Client, NetworkConnection } from './clients/client.js';
import { installAudit } from './install-audit.js';

function installRefused(code: string, message: string): Promise<void> {
  const script: Client['script'] = () => Promise.reject(Object.assign(new Error(message), { code }));
  return installAudit({ dialect: 'mysql' } as NetworkConnection, { script } as Client);
}

test('names the setting that allows triggers under a binary log', async () => {
  await expect(installRefused('ER_BINLOG_CREATE_ROUTINE_NEED_SUPER', 'no SUPER privilege')).rejects.toThrow(
    /may not create the triggers.*log_bin_trust_function_creators/,
  );
});

test('does not blame triggers for another missing right', async () => {
  await expect(installRefused('ER_TABLEACCESS_DENIED_ERROR', 'CREATE command denied')).rejects.toThrow(
    /^CREATE command denied$/,
  );
});
