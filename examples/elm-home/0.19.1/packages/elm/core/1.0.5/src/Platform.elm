module Platform exposing (Program, Router, Task, worker)

import Platform.Cmd exposing (Cmd)
import Platform.Sub exposing (Sub)

type Program flags model msg = Program

type Task error value = Task

type Router message own = Router

worker : { init : flags -> ( model, Cmd msg ), update : msg -> model -> ( model, Cmd msg ), subscriptions : model -> Sub msg } -> Program flags model msg
worker = Elm.Kernel.Platform.worker
