-- Edits the grammars of fixtures/editor in Neovim, set up as docs/editor.md says. `.ci/editor` runs it.

local PATIENCE_MS = 60000

local function expect(what, got, wanted)
  assert(vim.deep_equal(got, wanted), what .. ": " .. vim.inspect(got) .. " is not " .. vim.inspect(wanted))
end

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 10), "waited in vain for " .. what)
end

local checks = 0
vim.lsp.handlers["window/logMessage"] = function(_, params)
  if vim.startswith(params.message, "checked ") then
    checks = checks + 1
  end
end

local function and_check(action)
  local before = checks
  action()
  wait_for("a compilation", function()
    return checks > before
  end)
end

local function open(file)
  vim.cmd("edit " .. file)
end

-- `cursor` is some text of the buffer with `$` at the cursor.
local function go_to(cursor)
  local text = cursor:gsub("%$", "")
  for row, line in ipairs(vim.api.nvim_buf_get_lines(0, 0, -1, true)) do
    local start = line:find(text, 1, true)
    if start then
      local column = start + cursor:find("$", 1, true) - 2
      vim.api.nvim_win_set_cursor(0, { row, column })
      return row - 1, column
    end
  end
  error("the buffer lacks " .. text)
end

local function type_in(cursor, text)
  local row, column = go_to(cursor)
  and_check(function()
    vim.api.nvim_buf_set_text(0, row, column, row, column, { text })
  end)
end

local function file_name(buffer)
  return vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":t")
end

local function marked(diagnostic)
  local d = diagnostic
  vim.fn.bufload(d.bufnr)
  return vim.api.nvim_buf_get_text(d.bufnr, d.lnum, d.col, d.end_lnum, d.end_col, {})[1]
end

local function request(method, params)
  local responses = assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE_MS))
  local _, response = next(responses)
  return assert(response.result, vim.inspect(response))
end

-- The file and the rest of the line that the jump leads to.
local function definition(cursor)
  go_to(cursor)
  local from = vim.api.nvim_get_current_buf()
  vim.lsp.buf.definition()
  wait_for("a jump", function()
    return vim.api.nvim_get_current_buf() ~= from
  end)
  local found = { file_name(0), vim.api.nvim_get_current_line():sub(vim.fn.col(".")) }
  vim.api.nvim_set_current_buf(from)
  return found
end

local function quickfix_list(command)
  vim.fn.setqflist({})
  command()
  wait_for("a list", function()
    return #vim.fn.getqflist() > 0
  end)
  vim.cmd("cclose")
  return vim.fn.getqflist()
end

local function references(cursor)
  go_to(cursor)
  return vim.tbl_map(function(item)
    return file_name(item.bufnr) .. ":" .. item.lnum
  end, quickfix_list(vim.lsp.buf.references))
end

local function expect_hover(cursor, wanted)
  go_to(cursor)
  vim.lsp.buf.hover()
  wait_for("a floating window", function()
    return #vim.api.nvim_list_wins() == 2
  end)
  local window = vim.api.nvim_list_wins()[2]
  local text = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
  vim.api.nvim_win_close(window, true)
  assert(text:find(wanted, 1, true), wanted .. " is not in:\n" .. text)
end

local function completions(cursor)
  go_to(cursor)
  return vim.tbl_map(function(item)
    return item.label
  end, request("completion", vim.lsp.util.make_position_params(0, "utf-16")))
end

local function take_quick_fix()
  vim.ui.select = function(actions, _, choose)
    choose(actions[1])
  end
  and_check(vim.lsp.buf.code_action)
  expect("diagnostics after the fix", vim.diagnostic.get(), {})
end

local function edit_lr()
  and_check(function()
    open("lr/main.lr")
  end)
  expect("diagnostics", vim.diagnostic.get(), {})
  -- Letters of two and of four bytes stand before these places.
  expect("definition", definition("noun & [ $CASE nom"), { "types.lr", "CASE case ]." })
  local line = vim.api.nvim_get_current_line()
  type_in("CASE no$m ]", "o")
  expect("marks", vim.tbl_map(marked, vim.diagnostic.get()), { "noom" })
  expect_hover("$walk", "rewalged  past again")
  go_to("$noom")
  take_quick_fix()
  expect("the mended line", vim.api.nvim_get_current_line(), line)

  expect("references", references("rule $past"), { "main.lr:15", "main.lr:17" })
  expect("completions", completions("CASE $nom"), { "acc", "case", "dat", "nom" })
  local tokens = request("semanticTokens/full", { textDocument = vim.lsp.util.make_text_document_params() })
  expect("the first token's length", tokens.data[3], #vim.fn.getline(1))

  open("lr/types.lr")
  type_in("ac$c", "u")
  expect("the faulty file", file_name(vim.diagnostic.get()[1].bufnr), "nouns.tsv")
  and_check(function()
    vim.cmd("silent undo")
  end)
  expect("diagnostics after undoing", vim.diagnostic.get(), {})
end

local function edit_tdl()
  and_check(function()
    open("tdl/lexicon.tdl")
  end)
  expect("definition", definition("é := $noun-lex"), { "types.tdl", "noun-lex := sign & [ NUM sg ]." })
  expect("references", references("$STEM"), { "config.tdl:2", "lexicon.tdl:1", "lexicon.tdl:2", "types.tdl:10" })
  local outline = vim.tbl_map(function(item)
    return item.text
  end, quickfix_list(vim.lsp.buf.document_symbol))
  expect("outline", outline, { "[Constant] café", "[Constant] dog" })
  expect_hover("$noun-lex", "Supertypes: `sign`")
  expect("completions", completions("[ $STEM"), { "NUM", "STEM" })

  type_in('"café" >$ ]', ", NUM pl")
  expect("marks", vim.tbl_map(marked, vim.diagnostic.get()), { "pl" })
end

local function stop()
  local client = vim.lsp.get_active_clients()[1]
  client.stop()
  wait_for("the server's end", function()
    return #vim.lsp.get_active_clients() == 0
  end)
end

local has_passed, failure = xpcall(function()
  edit_lr()
  edit_tdl()
  stop()
end, debug.traceback)
io.stdout:write(has_passed and "lr lsp works in Neovim" or failure, "\n")
vim.cmd(has_passed and "qall!" or "cquit!")
