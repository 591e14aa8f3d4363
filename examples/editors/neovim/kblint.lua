-- kblint in Neovim 0.7 and later, without plugins. Save it as ~/.config/nvim/plugin/kblint.lua.
local command = { 'kblint', 'lsp' }
local patterns = { '*.md', '*.markdown', '*.mdx', '*.adoc', '*.asciidoc', '*.iatf', '*.xi' }
local group = vim.api.nvim_create_augroup('kblint', {})

-- The repository or vault that a file is in. A loose file has none: the server would read all that lies beside it.
local function root_of(file)
  local folder, below = vim.fn.fnamemodify(file, ':p:h'), nil
  while folder ~= below do
    for _, marker in ipairs({ '.git', '.obsidian', '.iwe', 'logseq/config.edn' }) do
      if vim.fn.getftype(folder .. '/' .. marker) ~= '' then
        return folder
      end
    end
    folder, below = vim.fn.fnamemodify(folder, ':h'), folder
  end
  return nil
end

local function format(buffer)
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ bufnr = buffer, name = 'kblint', timeout_ms = 3000 })
  else
    vim.lsp.buf.formatting_seq_sync(nil, 3000, { 'kblint' })
  end
end

local function on_attach(_, buffer)
  vim.keymap.set('n', 'gd', vim.lsp.buf.definition, { buffer = buffer })
  vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc'
  if type(vim.lsp.inlay_hint) == 'table' then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd('BufWritePre', {
    group = group,
    buffer = buffer,
    callback = function()
      format(buffer)
    end,
  })
end

local clients = {}

local function attach(event)
  local root = root_of(vim.api.nvim_buf_get_name(event.buf))
  local config = { name = 'kblint', cmd = command, root_dir = root, on_attach = on_attach }
  if vim.lsp.start then
    vim.lsp.start(config, { bufnr = event.buf })
  else
    local key = root or ''
    clients[key] = clients[key] or vim.lsp.start_client(config)
    vim.lsp.buf_attach_client(event.buf, clients[key])
  end
end

vim.api.nvim_create_autocmd({ 'BufReadPost', 'BufNewFile' }, { group = group, pattern = patterns, callback = attach })
