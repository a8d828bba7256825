/** What points each agent at the mock, with a made-up key: its environment, and files in its home. */
const KEY = 'made-up-key';

export const SIGN_IN = {
  'claude-code': (url) => ({
    env: { ANTHROPIC_BASE_URL: url, ANTHROPIC_API_KEY: KEY, CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1' },
  }),
  copilot: (url) => ({
    env: {
      COPILOT_OFFLINE: 'true',
      COPILOT_PROVIDER_TYPE: 'anthropic',
      COPILOT_PROVIDER_BASE_URL: url,
      COPILOT_PROVIDER_API_KEY: KEY,
      COPILOT_MODEL: 'claude-sonnet-4.5',
      // It unpacks itself there, which takes seconds.
      XDG_CACHE_HOME: `${process.env.HOME}/cache`,
    },
  }),
  opencode: (url) => ({
    env: { OPENCODE_DISABLE_MODELS_FETCH: '1' },
    files: {
      '.config/opencode/opencode.json': JSON.stringify({
        model: 'anthropic/claude-sonnet-4-5',
        provider: { anthropic: { options: { baseURL: `${url}/v1`, apiKey: KEY } } },
        // Its user lets it do anything, which must not widen a role.
        permission: { edit: 'allow', bash: 'allow', read: 'allow' },
      }),
    },
  }),
  gemini: (url) => ({
    env: { GEMINI_API_KEY: KEY, GOOGLE_GEMINI_BASE_URL: url, GEMINI_MODEL: 'gemini-2.5-pro' },
    files: {
      '.gemini/settings.json': JSON.stringify({
        security: { auth: { selectedType: 'gemini-api-key' } },
        tools: { allowed: ['run_shell_command', 'write_file'] },
      }),
    },
  }),
  codex: (url) => ({
    env: { MOCK_KEY: KEY },
    files: {
      '.codex/config.toml': [
        'model = "gpt-5.2"',
        'model_provider = "mock"',
        '[model_providers.mock]',
        'name = "Mock"',
        `base_url = "${url}/v1"`,
        'env_key = "MOCK_KEY"',
        'wire_api = "responses"',
      ].join('\n'),
    },
  }),
};
