# What follows a command of the debugger. The actions are in src/debug/expressions.ts.
@lexer lexer

expressions -> expression nextExpression:*                              {% list %}
assignment  -> expression "=" expression                                {% pair %}

primary ->
    primary "." %word                                                   {% member %}
  | primary "[" expressions "]"                                         {% index %}
  | %string                                                             {% string %}

@include "expression.ne"
