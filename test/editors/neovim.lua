-- Waits for a finding, saves the buffer, and writes the findings to seen.json.
local succeeded, fault = pcall(function()
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), "no finding")
  vim.fn.writefile({ vim.fn.json_encode(vim.diagnostic.get(0)) }, "seen.json")
  vim.cmd("write")
end)
if not succeeded then io.stderr:write(tostring(fault)) end
vim.cmd(succeeded and "qall!" or "cquit")
