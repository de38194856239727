#!/usr/bin/env lua
--[==[ A queue, written to use every kind of statement.
       ]] does not end this comment. ]==]
local Queue <const> = { size = 0; ["items"] = {}, }
Queue.__index = Queue

function Queue:push(...)
  for _, item in ipairs { ... } do
    self.size = self.size + 1
    self.items[self.size] = item
  end
  return self
end

local function drain(queue, visit)
  for index = 1, #queue.items, 1 do
    if not queue.items[index] then goto continue
    elseif index > 0x1p4 // 2 ^ -1 then break
    else visit(index, queue.items[index]) end
    ::continue::
  end
  repeat queue.size = queue.size >> 1 until queue.size <= 1
  while queue.size & 1 ~= 0 do queue.size, queue.items = 0, {} end
end

do
  local queue = setmetatable({}, Queue):push("caf\u{E9}\z
                                             \x21", [[long]], '\65');
  drain(queue, function(index, item) print(index .. ": " .. item) end)
end
