-- Both Lua parsers must accept this, which has every kind of statement and token.
(function(...) return select("#", ...) end)(1, 2)
local größe <const>, 名前 = 0x1.8p3, 'it\'s\x41\u{48}\z
    \65'
--[[ a long
comment ]] local text = ""
local t = { 1, .5e-3; key = [=[a ]] b]=], [größe] = nil, }
function t.inner.deep:method(a, b, ...) return a // b % 2 ^ -a ^ 2; end
local function bits(a) return ~a & 0xFF | a << 1 ~ a >> 2 end
for i = 1, #t, 2 do t[i], (t).last = i .. "th" .. [[!]], not true end
for key, value in pairs(t) do print(key, value) goto next ::next:: end
while größe >= 1 and größe ~= 2 or false do größe = größe / 2 - 1 break end
repeat t:method "text" { } until t.done == true
if #t < 1 then return elseif #t <= 2 then ; else do (t).first = t[1] * 2 + 3 > 4 end end
;(print)(名前)
return t
