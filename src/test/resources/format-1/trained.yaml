format: 1
name: Trained G-network
parameters:
  x: 5
predicts:
  inputs: {x: x}
  outputs: {y: {queue: out1, offset: -9, scale: 60}}
queues:
  in1: {arrivals: 'max(0, 0.2165095768812592 * (x - -5.0))', service: 6.495287306437777, next: {hidden1: 1.5494560802885323E-4, hidden2: 0.3834190142485466}}
  hidden1: {arrivals: 2.0287305803581785E-5, service: 10000.263056018806, next: {out1: 1.491557696135422E-5}}
  hidden2: {arrivals: 1.0E-6, service: 15.673376615934275, next: {out1: 0.9898164143871027}}
  out1: {arrivals: 1.9325740577987183E-6, service: 1.844957779505554, next: {}}
signals:
  - {from: in1, to: hidden1, p: 0.5910032018971052}
  - {from: in1, to: hidden2, p: 3.1291835298094674E-6}
  - {from: hidden1, to: out1, p: 1.1389332952759554E-5}
  - {to: hidden1, rate: 10000}
  - {from: hidden2, to: out1, p: 3.283856559765006E-4}
  - {to: hidden2, rate: 0.029672370310215593}
  - {to: out1, rate: 0.6151248847281886}
