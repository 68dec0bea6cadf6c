-- Formats the current buffer through the server, saves it, and writes what it saw to seen.json.
local function run()
  local task = vim.fn.json_decode(vim.env.TASK)
  local id = (vim.lsp.start or vim.lsp.start_client)({
    name = "platen",
    cmd = task.command,
    root_dir = vim.fn.getcwd(),
    init_options = { profile = task.profile or "" },
  })
  vim.lsp.buf_attach_client(0, id)
  assert(vim.wait(20000, function() return vim.lsp.get_client_by_id(id).initialized end))
  vim.fn.search("Here")
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = 20000 })
  else
    vim.lsp.buf.formatting_sync(nil, 20000)
  end
  vim.cmd("write")
  if task.hasErrors then
    assert(vim.wait(20000, function() return #vim.diagnostic.get(0) > 0 end))
  end
  local seen = { cursorLine = vim.fn.getline("."), diagnostics = vim.diagnostic.get(0) }
  vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
end

local succeeded, fault = pcall(run)
if not succeeded then io.stderr:write(tostring(fault)) end
vim.cmd(succeeded and "qall!" or "cquit")
